use serde::Serialize;

use crate::{Context, Error, Result};

/// One page of a long list, chosen by `?page=N`. Make one with [`Context::paginate`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Pager {
    /// This page's number, from 1.
    pub page: i64,
    /// How many pages there are: at least one.
    pub pages: i64,
    /// How many items a page holds: SQL's `LIMIT`.
    pub per_page: i64,
    /// How many items come before this page: SQL's `OFFSET`.
    pub offset: i64,
    /// How many items there are in all.
    pub total: i64,
    /// The previous page's URL, with the rest of the query kept.
    pub previous_url: Option<String>,
    /// The next page's URL.
    pub next_url: Option<String>,
}

impl Context {
    /// The requested page of a list of `total` items. A page that does not exist gives 404.
    pub fn paginate(&self, total: i64, per_page: i64) -> Result<Pager> {
        let per_page = per_page.max(1);
        let pages = (total.max(1) - 1) / per_page + 1;
        let page = match self.query("page").as_deref() {
            None | Some("") => 1,
            Some(number) => number.parse().map_err(|_| Error::not_found())?,
        };
        if !(1..=pages).contains(&page) {
            return Err(Error::not_found());
        }
        Ok(Pager {
            page,
            pages,
            per_page,
            offset: (page - 1) * per_page,
            total,
            previous_url: (page > 1).then(|| self.page_url(page - 1)),
            next_url: (page < pages).then(|| self.page_url(page + 1)),
        })
    }

    fn page_url(&self, page: i64) -> String {
        let pairs = form_urlencoded::parse(self.request.query_string().as_bytes());
        let mut query = form_urlencoded::Serializer::new(String::new());
        query.extend_pairs(pairs.filter(|(key, _)| key != "page"));
        if page > 1 {
            query.append_pair("page", &page.to_string());
        }
        let path = self.request.path().trim_start_matches(['/', '\\']);
        match query.finish() {
            query if query.is_empty() => format!("/{path}"),
            query => format!("/{path}?{query}"),
        }
    }
}
