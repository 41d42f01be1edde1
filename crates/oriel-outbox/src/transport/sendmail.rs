use std::io;
use std::process::{Output, Stdio};
use std::time::Duration;

use tokio::io::AsyncWriteExt;
use tokio::process::Command;

use super::{Failure, Outcome, Parcel};

/// Exit codes of `sysexits.h` that blame the message or an address.
const PERMANENT: [i32; 3] = [65, 67, 68];

pub(crate) struct Sendmail {
    pub(super) program: String,
    timeout: Duration,
}

impl Sendmail {
    pub(super) fn new(program: &str, timeout: Duration) -> Self {
        let program = if program.is_empty() {
            "/usr/sbin/sendmail"
        } else {
            program
        };
        Self {
            program: program.to_owned(),
            timeout,
        }
    }

    pub(super) async fn send(&self, parcel: Parcel<'_>) -> Outcome {
        let program = &self.program;
        let output = tokio::time::timeout(self.timeout, self.run(parcel))
            .await
            .unwrap_or_else(|_| Err(io::ErrorKind::TimedOut.into()))
            .map_err(|cause| Failure::temporary(format_args!("cannot run `{program}`: {cause}")))?;
        let said = String::from_utf8_lossy(&output.stderr);
        let reply = format!("`{program}` ended with {}: {said}", output.status);
        match output.status.code() {
            Some(0) => Ok(()),
            Some(code) if PERMANENT.contains(&code) => Err(Failure::permanent(reply)),
            _ => Err(Failure::temporary(reply)),
        }
    }

    async fn run(&self, parcel: Parcel<'_>) -> io::Result<Output> {
        let mut child = Command::new(&self.program)
            .args(["-i", "-f", parcel.sender, "--"])
            .args(parcel.recipients)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .kill_on_drop(true)
            .spawn()?;
        let mut input = child.stdin.take().ok_or(io::ErrorKind::BrokenPipe)?;
        // sendmail takes the machine's own line ends. A message has CR only before LF.
        let message: Vec<_> = parcel
            .message
            .iter()
            .copied()
            .filter(|&byte| byte != b'\r')
            .collect();
        let write = async move { input.write_all(&message).await };
        let (written, output) = tokio::join!(write, child.wait_with_output());
        match output? {
            output if output.status.success() => written.map(|()| output),
            output => Ok(output),
        }
    }
}
