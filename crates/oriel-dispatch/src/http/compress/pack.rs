//! Compressing a whole body.

use std::cell::RefCell;
use std::collections::hash_map::Entry;
use std::io;

use bytes::Bytes;
use flate2::{Compress, Compression, FlushCompress, Status};
use foldhash::HashMap;

use super::Coding;

/// How much time a smaller result is worth.
#[derive(Clone, Copy)]
pub(super) enum Effort {
    /// For a body that is sent once.
    Quick,
    /// For one that is kept.
    Hard,
}

/// Packs quickly, with this thread's own packer. Making one takes longer than packing a page.
pub(super) fn with_own_packer(coding: Coding, plain: &[u8]) -> io::Result<Bytes> {
    thread_local! {
        static PACKERS: RefCell<HashMap<Coding, Packer>> = RefCell::default();
    }
    PACKERS.with_borrow_mut(|packers| match packers.entry(coding) {
        Entry::Occupied(known) => known.into_mut().pack(plain),
        Entry::Vacant(free) => free.insert(Packer::new(coding, Effort::Quick)?).pack(plain),
    })
}

/// Packs on another thread, so that a long job holds up no request.
pub(super) async fn aside(coding: Coding, effort: Effort, plain: Bytes) -> io::Result<Bytes> {
    tokio::task::spawn_blocking(move || Packer::new(coding, effort)?.pack(&plain)).await?
}

struct Packer {
    engine: Engine,
    /// Has room for the worst case, which the result then need not carry around.
    scratch: Vec<u8>,
}

enum Engine {
    Deflate(Compress),
    #[cfg(feature = "zstd")]
    Zstd(zstd::bulk::Compressor<'static>),
}

impl Packer {
    fn new(coding: Coding, effort: Effort) -> io::Result<Self> {
        const WINDOW_BITS: u8 = 15;
        // Level 1 of zlib-rs has fixed codes, which makes prose a third longer.
        let level = Compression::new(match effort {
            Effort::Quick => 2,
            Effort::Hard => 9,
        });
        let engine = match coding {
            Coding::Identity => return Err(io::ErrorKind::InvalidInput.into()),
            Coding::Deflate => Engine::Deflate(Compress::new(level, true)),
            Coding::Gzip => Engine::Deflate(Compress::new_gzip(level, WINDOW_BITS)),
            #[cfg(feature = "zstd")]
            Coding::Zstd => Engine::Zstd(zstd_for(effort)?),
        };
        let scratch = Vec::new();
        Ok(Self { engine, scratch })
    }

    fn pack(&mut self, plain: &[u8]) -> io::Result<Bytes> {
        let out = &mut self.scratch;
        out.clear();
        // More than any of the formats adds to bytes that it cannot shorten.
        out.reserve(plain.len() + plain.len() / 8 + 128);
        match &mut self.engine {
            Engine::Deflate(deflate) => {
                deflate.reset();
                if deflate.compress_vec(plain, out, FlushCompress::Finish)? != Status::StreamEnd {
                    return Err(io::ErrorKind::WriteZero.into());
                }
            }
            #[cfg(feature = "zstd")]
            Engine::Zstd(zstd) => drop(zstd.compress_to_buffer(plain, out)?),
        }
        Ok(Bytes::copy_from_slice(out))
    }
}

/// Neither has a window over the 8 MB that RFC 9659 allows.
#[cfg(feature = "zstd")]
fn zstd_for(effort: Effort) -> io::Result<zstd::bulk::Compressor<'static>> {
    use zstd::bulk::Compressor;
    use zstd::zstd_safe::CParameter::{HashLog, MinMatch};

    match effort {
        Effort::Hard => Compressor::new(15),
        Effort::Quick => {
            // A table that stays in the fastest cache, and no short matches. Pages take a fifth
            // less time than at level 1, and a fiftieth more bytes.
            let mut zstd = Compressor::new(1)?;
            zstd.set_parameter(HashLog(12))?;
            zstd.set_parameter(MinMatch(7))?;
            Ok(zstd)
        }
    }
}
