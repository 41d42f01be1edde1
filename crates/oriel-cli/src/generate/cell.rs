//! The markup that shows one field of a scaffold's row, in each kind of page.

use super::Pages;
use super::field::Field;

const MINUTES: &str = "%Y-%m-%d %H:%M";

impl Field {
    /// `row` is the variable that holds the row.
    pub(super) fn cell(&self, row: &str, view: Pages) -> String {
        match view {
            Pages::Tera => self.in_tera(row),
            Pages::Html => self.in_html(row),
        }
    }

    /// The action that shows the row that it refers to, if there is one.
    fn page(&self) -> Option<String> {
        let parent = self.parent.as_ref().filter(|parent| parent.has_pages)?;
        Some(format!("{}/show", parent.table.snake))
    }

    fn in_tera(&self, row: &str) -> String {
        let value = format!("{row}{}", self.name.tera);
        let file = format!("{{{{ url(action='oriel/file', id={value}.id, name={value}.name) }}}}");
        let link = match (self.page(), self.kind.upload, self.kind.rust) {
            (Some(page), ..) => {
                let id = &self.column.snake;
                format!(
                    "<a href=\"{{{{ url(action='{page}', id={row}.{id}) }}}}\">{{{{ {value} }}}}</a>"
                )
            }
            (_, "NewImage", _) => format!(
                "<a href=\"{file}\"><img alt=\"{{{{ {value}.name }}}}\" \
                 src=\"{{{{ url(action='oriel/image', id={value}.id, size='thumb') }}}}\"></a>"
            ),
            (_, "NewFile", _) => format!("<a href=\"{file}\">{{{{ {value}.name }}}}</a>"),
            (.., "bool") => return format!("{{{{ \"Yes\" if {value} else \"No\" }}}}"),
            (.., "NaiveDateTime") => {
                return format!("{{{{ {value} | date(format=\"{MINUTES}\") }}}}");
            }
            _ => return format!("{{{{ {value} }}}}"),
        };
        match self.optional {
            true => format!("{{% if {value} %}}{link}{{% endif %}}"),
            false => link,
        }
    }

    fn in_html(&self, row: &str) -> String {
        let field = format!("{row}.{}", self.name.rust);
        let id = format!("{row}.{}", self.column.rust);
        let (value, key) = if self.optional {
            ("value", "id")
        } else {
            (&*field, &*id)
        };
        let markup = match (self.page(), self.kind.upload, self.kind.rust) {
            (Some(page), ..) => format!("a href=(url(\"{page}\").param({key})) {{ ({value}) }}"),
            (_, "NewImage", _) => format!(
                "a href=({value}.link()) {{ img src=({value}.sized(\"thumb\")) alt=({value}.name()); }}"
            ),
            (_, "NewFile", _) => format!("a href=({value}.link()) {{ ({value}.name()) }}"),
            (.., "bool") => format!("@if {value} {{ \"Yes\" }} @else {{ \"No\" }}"),
            (.., "NaiveDateTime") => format!("({value}.format(\"{MINUTES}\").to_string())"),
            _ => format!("({value})"),
        };
        match (self.optional, self.page()) {
            (false, _) => markup,
            (true, None) => format!("@if let Some(value) = &{field} {{ {markup} }}"),
            (true, Some(_)) => {
                format!("@if let (Some(id), Some(value)) = ({id}, &{field}) {{ {markup} }}")
            }
        }
    }
}
