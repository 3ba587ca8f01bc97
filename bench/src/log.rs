//! A service's log, made up from a fixed seed.

use lexgen_bench_codegen::Rng;

pub fn made_up() -> String {
    let (mut rng, mut text) = (Rng::with_seed(1), String::new());
    let mut millis = 0;
    for _ in 0..8000 {
        millis += rng.u32(..5000);
        let mut pick =
            |words: &'static str| rng.choice(Vec::from_iter(words.split(' '))).unwrap_or("");
        let level = pick("INFO INFO INFO INFO DEBUG DEBUG TRACE WARN ERROR");
        let module = pick("http::server db::pool cache auth::session jobs::queue storage");
        let words = "request finished retry connection opened closed for user from cache miss slow";
        let message = [(); 6].map(|()| pick(words));
        let path =
            [(); 2].map(|()| pick("api v2 users orders static app.js items search")).join("/");
        let agent = pick("curl/8.5.0 Mozilla/5.0 worker probe");
        let seconds = millis / 1000;
        let (hour, minute, second) = (seconds / 3600, seconds / 60 % 60, seconds % 60);
        text += &format!("2025-03-14T{hour:02}:{minute:02}:{second:02}.{:03}Z", millis % 1000);
        text += &format!(" {level} [{module}] {}", message[..rng.usize(2..=6)].join(" "));
        let fields = [
            format!(" peer=10.{}.{}.{}", rng.u8(..4), rng.u8(..), rng.u8(..)),
            format!(" path=/{path}"),
            format!(" status={}", [200, 200, 304, 404, 500][rng.usize(..5)]),
            format!(" bytes={}", rng.u32(..) >> rng.u8(12..28)),
            format!(" took={}.{}ms", rng.u32(..) >> rng.u8(22..31), rng.u8(..10)),
            format!(" agent=\"{agent} (build {})\"", rng.u16(..)),
        ];
        text.extend(fields.into_iter().filter(|_| rng.bool()));
        text += "\n";
    }
    text
}
