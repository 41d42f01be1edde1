//! Sessions, flash and the sign-in parts, through whole applications.
