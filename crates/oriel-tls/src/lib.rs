//! HTTPS for Oriel, with certificates from files or by ACME.
