// Races each published lexer, as written for logos, against its renamed copy.

fn main() {
    let paths = std::env::args().skip(1);
    for ((theirs, ours), path) in theirs::LEXERS.iter().zip(ours::LEXERS).zip(paths) {
        let text = std::fs::read_to_string(&path).expect("a readable input");
        let (expected, tokens) = ((theirs.collect)(&text), (ours.collect)(&text));
        let difference = expected.iter().zip(&tokens).find(|(a, b)| a != b);
        assert!(expected == tokens, "on {path}, logos and lexgen give {difference:?}");
        let jobs: [Job<'_>; 2] =
            [Box::new(|| (theirs.checksum)(&text)), Box::new(|| (ours.checksum)(&text))];
        race(&jobs, 100).iter().for_each(|seconds| println!("{seconds}"));
    }
}
