//! Writes an addition chain as code, through a Jinja template: the user's own, or that of a built-in `language`.

mod language;
mod template;
mod variables;

pub use language::{LANGUAGES, Language, require_identifier};
pub use template::CodeTemplate;
pub use variables::Variables;
