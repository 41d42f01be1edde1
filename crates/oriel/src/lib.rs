//! A full-stack web framework with pluggable views.
