//! A folder of Markdown as a site, for the Oriel web framework.
