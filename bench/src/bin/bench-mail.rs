//! Sends messages to an SMTP server of its own, and prints the seconds from building the first to
//! the server's taking the last. Its arguments are `outbox` or `lettre`, and the number of messages.

use std::error::Error;
use std::io::{self, BufRead, BufReader, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::os::linux::net::TcpStreamExt;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::Instant;

use futures_util::{StreamExt, TryStreamExt, stream};
use lettre::{AsyncSmtpTransport, AsyncTransport, Message, Tokio1Executor};
use oriel::mail::MailView;
use oriel::outbox::Delivery;
use oriel::prelude::{App, Database, DbExt, Email, MailExt, Mailer};
use oriel::view::Home;

/// As many as the outbox uses by default.
const CONNECTIONS: usize = 4;
const FROM: &str = "shop@example.com";

static RECEIVED: AtomicUsize = AtomicUsize::new(0);

fn main() -> Result<(), Box<dyn Error>> {
    let argument = |at| {
        std::env::args()
            .nth(at)
            .ok_or("give `outbox` or `lettre`, and COUNT")
    };
    let (sender, count) = (argument(1)?, argument(2)?.parse()?);
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let address = listener.local_addr()?;
    thread::spawn(move || {
        listener
            .incoming()
            .flatten()
            .for_each(|client| drop(thread::spawn(|| receive(client))))
    });

    let seconds = actix_web::rt::System::new().block_on(async {
        match &*sender {
            "outbox" => through_outbox(address, count)
                .await
                .map_err(|error| error.to_string().into()),
            _ => through_lettre(address, count).await,
        }
    })?;
    match RECEIVED.load(Relaxed) {
        received if received == count => Ok(writeln!(io::stdout(), "{seconds}")?),
        received => Err(format!("{received} of {count} messages arrived").into()),
    }
}

fn letter(number: usize) -> (String, String, String) {
    let body = "A new book has arrived on the shelf.\n".repeat(25);
    (
        format!("reader{number}@example.com"),
        format!("News {number}"),
        body,
    )
}

/// Queues all in one transaction on the database at `DATABASE_URL`, as an announcement does.
async fn through_outbox(address: SocketAddr, count: usize) -> oriel::Result<f64> {
    let app = App::new(Home::default())
        .set("server.base_url", "http://localhost")
        .set("mail.smtp_url", format!("smtp://{address}"))
        .view("mail", MailView::new().from(FROM))
        .plugin(Database::new())
        .plugin(Mailer::new())
        .build()?;
    app.start().await?;
    let started = Instant::now();
    app.transaction(async |tx| {
        for (to, subject, body) in (0..count).map(letter) {
            app.mail_in(tx, Email::to(to).subject(subject).text(body))
                .await?;
        }
        Ok(())
    })
    .await?;
    Delivery::of(&app)?.flush().await?;
    Ok(started.elapsed().as_secs_f64())
}

async fn through_lettre(address: SocketAddr, count: usize) -> Result<f64, Box<dyn Error>> {
    let transport: AsyncSmtpTransport<Tokio1Executor> =
        AsyncSmtpTransport::<Tokio1Executor>::builder_dangerous(address.ip().to_string())
            .port(address.port())
            .build();
    let send = async |(to, subject, body): (String, String, String)| {
        let message = Message::builder()
            .from(FROM.parse()?)
            .to(to.parse()?)
            .subject(subject);
        transport.send(message.message_id(None).body(body)?).await?;
        Ok::<_, Box<dyn Error>>(())
    };
    let started = Instant::now();
    stream::iter(0..count)
        .map(letter)
        .map(Ok)
        .try_for_each_concurrent(CONNECTIONS, &send)
        .await?;
    Ok(started.elapsed().as_secs_f64())
}

/// Agrees to everything.
fn receive(mut client: TcpStream) -> io::Result<()> {
    client.set_nodelay(true)?;
    client.write_all(b"220 ready\r\n")?;
    let mut in_message = false;
    for line in BufReader::new(client.try_clone()?).lines() {
        let reply = match (in_message, &*line?) {
            (true, ".") => {
                RECEIVED.fetch_add(1, Relaxed);
                "250 taken\r\n"
            }
            (true, _) => continue,
            (false, "DATA") => "354 go on\r\n",
            (false, "QUIT") => "221 bye\r\n",
            (false, _) => "250 fine\r\n",
        };
        in_message = reply.starts_with("354");
        client.write_all(reply.as_bytes())?;
        // lettre sends a message in two writes, and the second would wait 40 ms for a delayed ACK.
        client.set_quickack(true)?;
    }
    Ok(())
}
