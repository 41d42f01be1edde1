use std::fs;
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::path::PathBuf;
use std::process::{self, Command};
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

use tempfile::TempDir;

use super::chromium::find;
use super::process::Process;
use super::{Visitor, require, wait_for};

const MANUAL: &str = include_str!("../../../docs/deployment.md");

/// nginx, with the configuration that the manual prints, less its TLS.
pub(crate) struct Nginx {
    pub(crate) address: SocketAddr,
    pub(crate) process: Process,
    _folder: TempDir,
}

impl Nginx {
    /// Starts one in front of these ports, if it is installed.
    pub(crate) fn start(ports: &[u16]) -> Option<Self> {
        Self::start_with(ports, |config| config)
    }

    pub(crate) fn start_with(ports: &[u16], change: impl FnOnce(String) -> String) -> Option<Self> {
        let usual = Some(PathBuf::from("/usr/sbin/nginx")).filter(|path| path.is_file());
        let program = find("nginx").or(usual);
        require("nginx", program.is_some());
        let program = program?;

        let address = SocketAddr::from((Ipv4Addr::LOCALHOST, lasting_port()));
        let site = change(from_the_manual(address, ports));
        let temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
            .map(|kind| format!("{kind}_temp_path {kind};"))
            .concat();
        let config = format!(
            "daemon off; master_process off; pid pid; events {{}}
             http {{ access_log off; {temporary} {site} }}"
        );
        let folder = TempDir::with_prefix("nginx-").unwrap();
        fs::write(folder.path().join("nginx.conf"), config).unwrap();
        let arguments = ["-e", "stderr", "-c", "nginx.conf", "-p"];
        let process = Process::spawn(Command::new(program).args(arguments).arg(folder.path()));
        wait_for("nginx", || TcpStream::connect(address).ok());
        Some(Self {
            address,
            process,
            _folder: folder,
        })
    }

    pub(crate) fn visitor(&self) -> Visitor {
        Visitor::new(self.address)
    }
}

fn from_the_manual(address: SocketAddr, ports: &[u16]) -> String {
    let (_, rest) = MANUAL.split_once("```nginx").unwrap();
    let (block, _) = rest.split_once("```").unwrap();
    let lines = block.lines().map(str::trim).flat_map(|line| match line {
        "listen 443 ssl;" => vec![format!("listen {address};")],
        _ if line.starts_with("ssl_") => vec![],
        _ if line.contains(":3000") => (ports.iter())
            .map(|port| line.replace(":3000", &format!(":{port}")))
            .collect(),
        _ => vec![line.to_owned()],
    });
    lines.map(|line| line + "\n").collect()
}

/// A free port below those that the kernel hands out, so that it stays free during a restart.
pub(crate) fn lasting_port() -> u16 {
    static TRIED: AtomicU32 = AtomicU32::new(0);
    wait_for("a free port", || {
        let number = process::id() * 50 + TRIED.fetch_add(1, SeqCst);
        let port = 10_000 + (number % 20_000) as u16;
        TcpListener::bind((Ipv4Addr::LOCALHOST, port))
            .is_ok()
            .then_some(port)
    })
}
