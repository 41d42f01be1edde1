//! Oriel's plain-HTML view: designers' files, filled by CSS selector.
