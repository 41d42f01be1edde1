use std::io::{self, Read, Write};
use std::process::Command;
use std::{env, fs};

use oriel_db::Dialect;

use crate::support::{END, Shop, assert_has, noise, reply};

const MIB: usize = 1 << 20;
const ALONE: &str = "MEMORY_TEST_ALONE";

fn peak_mib() -> usize {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let (_, rest) = status.split_once("VmHWM:").unwrap();
    let kib: usize = rest.split_whitespace().next().unwrap().parse().unwrap();
    kib / 1024
}

/// Runs the calling test again in a process of its own, unless this is that process.
pub(crate) fn is_alone() -> bool {
    if env::var_os(ALONE).is_some() {
        return true;
    }
    let test = std::thread::current();
    let mut again = Command::new(env::current_exe().unwrap());
    again.args([test.name().unwrap(), "--exact", "--nocapture"]);
    let output = again.env(ALONE, "1").output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    println!("{said}");
    assert_has(said, "1 passed");
    false
}

/// Sends a file of `MEMORY_TEST_MIB` up and down, and checks what that adds to the peak.
pub(crate) fn assert_flat(shop: &Shop) {
    let mib = env::var("MEMORY_TEST_MIB").map_or(72, |mib| mib.parse().unwrap());
    let piece = noise(MIB);
    shop.upload("file", "first", b"warm").is(200);
    let before = peak_mib();

    let mut socket = shop.begin("/save", "file", mib * MIB);
    (0..mib).for_each(|_| socket.write_all(&piece).unwrap());
    socket.write_all(END).unwrap();
    assert_has(reply(socket), "200 OK");
    let uploaded = peak_mib();

    let (mut body, mut received) = (shop.download(shop.file().link()), vec![0; MIB]);
    for _ in 0..mib {
        body.read_exact(&mut received).unwrap();
        assert!(received == piece);
    }
    assert_eq!(io::copy(&mut body, &mut io::sink()).unwrap(), 0);
    let peak = peak_mib();
    println!("{mib} MiB: the peak is {before} MiB before, {uploaded} once up, {peak} once down");
    assert!(peak - before < 32);
}

#[test]
fn a_large_file_passes_a_folder_in_flat_memory() {
    if is_alone() {
        assert_flat(&Shop::with(
            Dialect::Sqlite,
            &[("ORIEL_LIMITS__REQUEST_SECONDS", "300")],
        ));
    }
}
