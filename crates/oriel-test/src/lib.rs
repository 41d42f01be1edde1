//! The test kit of the Oriel web framework.
