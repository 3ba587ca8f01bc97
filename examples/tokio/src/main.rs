//! A server for `PING`, `ECHO`, `SET` and `GET` that speaks RESP, the protocol of Redis.
//!
//!     cargo run -p lexgen-example-tokio

use std::collections::HashMap;
use std::error::Error;
use std::sync::{Arc, Mutex, PoisonError};

use lexgen::{Feed, LexErrorKind, Lexer};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;
type Store = Arc<Mutex<HashMap<Vec<u8>, Vec<u8>>>>;

const MAX_TOKEN: usize = 1 << 20;

/// A request is an array of bulk strings, each with a line end after it.
#[derive(Lexer)]
#[lexer(utf8 = false)]
enum Token {
    #[regex(r"\*(?<count>[1-9][0-9]*)\r\n")]
    Array { count: u8 },
    #[regex(r"\$(?<len>[0-9]+)\r\n", take = len)]
    Bulk { body: Vec<u8> },
    #[token("\r\n")]
    LineEnd,
}

struct Connection {
    socket: TcpStream,
    feed: Feed<[u8]>,
}

impl Connection {
    /// It reads only when the feed has no token, so no whole request ever waits for the next.
    async fn token(&mut self) -> Result<Option<Token>> {
        let mut buffer = [0; 4096];
        loop {
            match self.feed.next_token()? {
                Some(Ok(token)) => return Ok(Some(token)),
                Some(Err(())) => return Err(self.complaint().into()),
                None if self.feed.is_finished() => return Ok(None),
                None => match self.socket.read(&mut buffer).await? {
                    0 => self.feed.finish(),
                    len => self.feed.push(&buffer[..len]),
                },
            }
        }
    }

    fn complaint(&self) -> String {
        let what = match self.feed.error_kind() {
            LexErrorKind::Invalid => "a number is too large",
            LexErrorKind::Unclosed => "a string is cut short",
            _ => "this is no request",
        };
        format!("at byte {}: {what}", self.feed.span().start)
    }

    async fn request(&mut self) -> Result<Option<Vec<Vec<u8>>>> {
        let Some(first) = self.token().await? else { return Ok(None) };
        let Token::Array { count } = first else { return Err("expected an array".into()) };
        let mut words = Vec::new();
        for _ in 0..count {
            let Some(Token::Bulk { body }) = self.token().await? else {
                return Err("expected a string".into());
            };
            let Some(Token::LineEnd) = self.token().await? else {
                return Err("expected CRLF".into());
            };
            words.push(body);
        }
        Ok(Some(words))
    }

    async fn answer(&mut self, store: Store) -> Result<()> {
        loop {
            let reply = match self.request().await {
                Ok(Some(words)) => execute(&words, &store),
                Ok(None) => return Ok(()),
                // Nothing tells where the next request starts.
                Err(error) => {
                    return Ok(self
                        .socket
                        .write_all(format!("-ERR {error}\r\n").as_bytes())
                        .await?);
                }
            };
            self.socket.write_all(&reply).await?;
        }
    }
}

fn bulk(bytes: &[u8]) -> Vec<u8> {
    [format!("${}\r\n", bytes.len()).as_bytes(), bytes, b"\r\n"].concat()
}

fn execute(words: &[Vec<u8>], store: &Store) -> Vec<u8> {
    let mut store = store.lock().unwrap_or_else(PoisonError::into_inner);
    match (&*words[0].to_ascii_uppercase(), &words[1..]) {
        (b"PING", []) => b"+PONG\r\n".to_vec(),
        (b"ECHO", [text]) => bulk(text),
        (b"GET", [key]) => store.get(key).map_or(b"$-1\r\n".to_vec(), |value| bulk(value)),
        (b"SET", [key, value]) => {
            store.insert(key.clone(), value.clone());
            b"+OK\r\n".to_vec()
        }
        _ => b"-ERR unknown command, or wrong number of arguments\r\n".to_vec(),
    }
}

async fn serve(listener: TcpListener) -> Result<()> {
    let store = Store::default();
    loop {
        let ((socket, peer), store) = (listener.accept().await?, store.clone());
        socket.set_nodelay(true)?;
        let mut connection = Connection { socket, feed: Feed::new().max_token(MAX_TOKEN) };
        tokio::spawn(async move {
            connection.answer(store).await.inspect_err(|error| eprintln!("{peer}: {error}"))
        });
    }
}

fn block_on(task: impl Future<Output = Result<()>>) -> Result<()> {
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(task)
}

fn main() -> Result<()> {
    block_on(async {
        let listener = TcpListener::bind("127.0.0.1:0").await?;
        println!("try: redis-cli -p {} ping", listener.local_addr()?.port());
        serve(listener).await
    })
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use tokio::time::{sleep, timeout};

    use super::*;

    async fn connect() -> Result<TcpStream> {
        let listener = TcpListener::bind("127.0.0.1:0").await?;
        let client = TcpStream::connect(listener.local_addr()?).await?;
        client.set_nodelay(true)?;
        tokio::spawn(serve(listener));
        Ok(client)
    }

    fn request(words: &[&[u8]]) -> Vec<u8> {
        let strings = words.iter().flat_map(|word| bulk(word));
        format!("*{}\r\n", words.len()).bytes().chain(strings).collect()
    }

    /// The server reads each piece before the next is sent, and must answer with no more to come.
    async fn exchange(client: &mut TcpStream, pieces: &[&[u8]], expected: &[u8]) -> Result<()> {
        for piece in pieces {
            client.write_all(piece).await?;
            sleep(Duration::from_millis(1)).await;
        }
        let mut reply = vec![0; expected.len()];
        timeout(Duration::from_secs(60), client.read_exact(&mut reply)).await??;
        assert_eq!(reply.escape_ascii().to_string(), expected.escape_ascii().to_string());
        Ok(())
    }

    #[test]
    fn requests_are_answered_wherever_they_are_cut() -> Result<()> {
        let value = b"$1\r\n\xFF\r\n*";
        let requests =
            [request(&[b"set", b"", value]), request(&[b"GET", b""]), request(&[b"GET", b"x"])]
                .concat();
        let replies = [b"+OK\r\n", &*bulk(value), b"$-1\r\n"].concat();
        block_on(async {
            let client = &mut connect().await?;
            for cut in 0..requests.len() {
                exchange(client, &[&requests[..cut], &requests[cut..]], &replies).await?;
            }
            exchange(client, &Vec::from_iter(requests.chunks(1)), &replies).await
        })
    }

    #[test]
    fn a_long_string_is_answered_with_its_last_byte() -> Result<()> {
        let value = b"\r\n".repeat(100_000);
        block_on(async {
            let pieces = request(&[b"ECHO", &value]);
            exchange(&mut connect().await?, &Vec::from_iter(pieces.chunks(1400)), &bulk(&value))
                .await
        })
    }

    #[test]
    fn a_bad_request_is_refused_at_once() -> Result<()> {
        let cases = [
            (
                "*1\r\n$999999999\r\n",
                "at byte 4: a token is longer than the limit of 1048576 bytes",
            ),
            ("*1\r\n$99999999999999999999\r\n", "at byte 4: a number is too large"),
            ("*1\r\n$1\r\nab", "at byte 9: this is no request"),
        ];
        block_on(async {
            for (text, complaint) in cases {
                let reply = format!("-ERR {complaint}\r\n");
                exchange(&mut connect().await?, &[text.as_bytes()], reply.as_bytes()).await?;
            }
            Ok(())
        })
    }
}
