use std::marker::PhantomData;
use std::sync::Arc;

use actix_web::FromRequest;
use futures_util::future::LocalBoxFuture;

use crate::{Context, Result};

/// An `async fn(&mut Context, extractors…) -> Result`: an action, a chain's link, a guard or a hook.
///
/// It may take up to six actix-web extractors, such as `Path`, `Query`, `Json` and
/// [`Form`](crate::Form). It is implemented for you.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an action",
    note = "an action is an `async fn(c: &mut Context, …) -> oriel::Result`",
    note = "each argument after the context must be an actix-web extractor (`FromRequest`)"
)]
pub trait Handler<Extractors>: Send + Sync + 'static {
    #[doc(hidden)]
    fn call<'a>(&'a self, c: &'a mut Context, _: Private) -> LocalBoxFuture<'a, Result>;
}

/// No other crate can name it, and so implement or call a handler.
pub struct Private;

macro_rules! handler {
    ($($extractor:ident $value:ident),*) => {
        impl<Func, $($extractor),*> Handler<($($extractor,)*)> for Func
        where
            Func: AsyncFn(&mut Context, $($extractor),*) -> Result + Send + Sync + 'static,
            $($extractor: FromRequest + 'static,)*
        {
            fn call<'a>(&'a self, c: &'a mut Context, _: Private) -> LocalBoxFuture<'a, Result> {
                Box::pin(async move {
                    $(let $value = c.extract::<$extractor>().await?;)*
                    self(c, $($value),*).await
                })
            }
        }
    };
}

handler!();
handler!(A a);
handler!(A a, B b);
handler!(A a, B b, C third);
handler!(A a, B b, C third, D d);
handler!(A a, B b, C third, D d, E e);
handler!(A a, B b, C third, D d, E e, F f);

/// A handler with its extractors' types erased.
#[derive(Clone)]
pub(crate) struct Step(Arc<dyn Handler<()>>);

struct Erased<H, E>(H, PhantomData<fn(E)>);

impl<H: Handler<E>, E: 'static> Handler<()> for Erased<H, E> {
    fn call<'a>(&'a self, c: &'a mut Context, _: Private) -> LocalBoxFuture<'a, Result> {
        self.0.call(c, Private)
    }
}

impl Step {
    pub(crate) fn new<E: 'static>(handler: impl Handler<E>) -> Self {
        Self(Arc::new(Erased(handler, PhantomData)))
    }

    pub(crate) fn run<'a>(&'a self, c: &'a mut Context) -> LocalBoxFuture<'a, Result> {
        self.0.call(c, Private)
    }
}

impl PartialEq for Step {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}
