//! The oriel program: generators, a development server and Markdown sites.
