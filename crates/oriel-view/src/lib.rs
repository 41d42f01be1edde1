//! The View trait, the stash, safe markup and template files of the Oriel web framework.
