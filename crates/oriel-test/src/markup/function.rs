//! XPath functions of a test's own.

use std::rc::Rc;

use serde_json::Value as Json;
use sxd_xpath::Value;
use sxd_xpath::context::Evaluation;
use sxd_xpath::function::{Error, Function};

type Body = dyn Fn(&[String]) -> Json;

#[derive(Clone)]
pub(super) struct Own(pub(super) Rc<Body>);

impl Function for Own {
    fn evaluate<'d>(
        &self,
        _: &Evaluation<'_, 'd>,
        args: Vec<Value<'d>>,
    ) -> Result<Value<'d>, Error> {
        let args: Vec<_> = args.iter().map(Value::string).collect();
        match self.0(&args) {
            Json::Null => Ok(Value::String(String::new())),
            Json::Bool(flag) => Ok(Value::Boolean(flag)),
            Json::Number(number) => Ok(Value::Number(number.as_f64().unwrap_or(f64::NAN))),
            Json::String(text) => Ok(Value::String(text)),
            Json::Array(_) | Json::Object(_) => Err(Error::Other(
                "a function must give a string, a number or a boolean".into(),
            )),
        }
    }
}
