//! A server that adds up the numbers of each line that it is sent.
//!
//!     cargo run -p lexgen-example-tokio

use std::error::Error;

use lexgen::{Feed, Lexer};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

#[derive(Lexer)]
#[lexer(skip r"[ \t\r]+")]
enum Token {
    #[regex("-?[0-9]+")]
    Number(i64),
    #[token("\n")]
    EndOfLine,
}

async fn answer(mut socket: TcpStream) -> Result<()> {
    let (mut feed, mut buffer, mut sum) = (Feed::new().max_token(1024), [0; 4096], Some(0i64));
    while !feed.is_finished() {
        match socket.read(&mut buffer).await? {
            0 => feed.finish(),
            len => feed.push(&buffer[..len]),
        }
        while let Some(token) = feed.next_token()? {
            match token {
                Ok(Token::Number(number)) => sum = sum.and_then(|sum| sum.checked_add(number)),
                Err(()) => sum = None,
                Ok(Token::EndOfLine) => {
                    let reply =
                        sum.replace(0).map_or("error\n".to_owned(), |sum| format!("{sum}\n"));
                    socket.write_all(reply.as_bytes()).await?;
                }
            }
        }
    }
    Ok(())
}

async fn serve(listener: TcpListener) -> Result<()> {
    loop {
        let (socket, peer) = listener.accept().await?;
        tokio::spawn(async move {
            answer(socket).await.inspect_err(|error| eprintln!("{peer}: {error}"))
        });
    }
}

fn block_on(task: impl Future<Output = Result<()>>) -> Result<()> {
    tokio::runtime::Builder::new_current_thread().enable_io().build()?.block_on(task)
}

fn main() -> Result<()> {
    block_on(async {
        let listener = TcpListener::bind("127.0.0.1:0").await?;
        println!("send lines of numbers to {}", listener.local_addr()?);
        serve(listener).await
    })
}

#[test]
fn each_line_is_answered_before_the_next_is_sent() -> Result<()> {
    block_on(async {
        let listener = TcpListener::bind("127.0.0.1:0").await?;
        let mut client = TcpStream::connect(listener.local_addr()?).await?;
        client.set_nodelay(true)?;
        tokio::spawn(serve(listener));
        for (line, expected) in [("12 30\n", "42\n"), ("1 é\n", "error\n"), ("-7\r\n", "-7\n")] {
            for byte in line.bytes() {
                client.write_all(&[byte]).await?;
                tokio::task::yield_now().await;
            }
            let mut reply = vec![0; expected.len()];
            client.read_exact(&mut reply).await?;
            assert_eq!(reply, expected.as_bytes());
        }
        Ok(())
    })
}
