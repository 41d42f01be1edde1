//! Oriel's declarative HTML view: the html! macro and typed templates.
