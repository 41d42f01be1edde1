use std::cell::RefCell;
use std::fmt::{self, Display};
use std::rc::Rc;
use std::time::Duration;

use oriel_dispatch::{App, Application};

use super::cookies::Jar;
use super::{Request, Response};
use crate::failure::OrFail;
use crate::site::Site;

/// One visitor to an application that runs inside the test. Clones share their cookies.
///
/// Its methods block, so tests are plain `#[test]` functions.
#[derive(Clone)]
pub struct Client {
    pub(crate) site: Rc<Site>,
    pub(super) jar: Rc<RefCell<Jar>>,
}

impl Client {
    /// Starts an application in the environment `test`, with a database of its own and with mail
    /// kept in memory. It sees none of the process's variables, only those given to
    /// [`App::variables`]. Plugins do no background work.
    #[track_caller]
    pub fn new(app: App) -> Self {
        Self {
            site: Rc::new(Site::start(app).or_fail()),
            jar: Rc::default(),
        }
    }

    /// Another visitor to the same application, with no cookies yet.
    #[must_use]
    pub fn another_visitor(&self) -> Self {
        Self {
            site: Rc::clone(&self.site),
            jar: Rc::default(),
        }
    }

    /// Sends GET. The address is a path or a whole URL of the application.
    #[track_caller]
    pub fn get(&self, address: &str) -> Response {
        self.request("GET", address).send()
    }

    /// Sends POST with these form fields, as no page need offer them. To send what a page does
    /// offer, use [`Response::form`].
    #[track_caller]
    pub fn post<'a>(
        &self,
        address: &str,
        fields: impl IntoIterator<Item = (&'a str, impl Display)>,
    ) -> Response {
        self.request("POST", address).form(fields).send()
    }

    /// Starts a request with any method.
    #[track_caller]
    pub fn request(&self, method: &str, address: &str) -> Request {
        Request::new(self, method, &self.site.base, address).or_fail()
    }

    /// The value of one of this visitor's cookies, percent-decoded.
    pub fn cookie(&self, name: &str) -> Option<String> {
        self.jar.borrow().value(name)
    }

    /// Gives this visitor a cookie for all paths, in place of any with the same name.
    pub fn set_cookie(&self, name: &str, value: &str) {
        self.jar.borrow_mut().set(name, value);
    }

    /// The running application, with its state, views and URLs.
    pub fn application(&self) -> &Application {
        &self.site.application
    }

    /// Moves the application's clock on, for jobs, schedules, mail, sessions, tokens and rate limits.
    /// Nothing runs by itself.
    pub fn advance_clock(&self, by: Duration) {
        self.application().advance_clock(by);
    }

    /// Waits for a future, such as a query, on the application's runtime.
    #[track_caller]
    pub fn run<F: Future>(&self, future: F) -> F::Output {
        self.site.run(future)
    }

    /// The application's database, for use inside [`run`](Self::run).
    #[cfg(feature = "db")]
    #[track_caller]
    pub fn db(&self) -> &oriel_db::Db {
        self.application().state().or_fail()
    }
}

impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Client").field(self.application()).finish()
    }
}
