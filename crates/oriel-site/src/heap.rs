//! Memory that a load or an index needed only for a while.

/// Drops a value on another thread, and has what is free returned to the system.
///
/// glibc keeps a heap for each thread. Whichever worker loads a large site or builds its index
/// would otherwise hold on to as much as that took.
pub(crate) fn release(garbage: impl Send + 'static) {
    rayon::spawn(|| {
        drop(garbage);
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        malloc_trim(0);
    });
}

// SAFETY: this is glibc's declaration. The function takes no pointer, and any thread may call it.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code)]
unsafe extern "C" {
    safe fn malloc_trim(pad: usize) -> std::ffi::c_int;
}
