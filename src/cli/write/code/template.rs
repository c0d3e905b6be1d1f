//! Reads a Jinja template and runs it, within limits. A template is a program, and may never end.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Kwargs;
use minijinja::{AutoEscape, Environment, ErrorKind, State, UndefinedBehavior, Value, filters};

use super::Variables;
use crate::cli::terminal::exit::USERS_PROGRAM;
use crate::cli::terminal::{Context, Result, Stop, escaped, quoted, require};
use crate::system::{require_memory, resident_bytes};

const MAX_SOURCE_BYTES: u64 = 1 << 20;
const MAX_OUTPUT_BYTES: usize = 1 << 26;

/// The most instructions of the template engine. The longest chain takes a built-in template a fifth of them.
const MAX_INSTRUCTIONS: u64 = 1 << 26;

/// One instruction can take any time and memory, as where it joins two long strings. So those have limits too.
const MAX_TIME: Duration = Duration::from_secs(10);
const MAX_GROWTH_BYTES: u64 = 1 << 29;

/// How often the time and the memory are looked at. Each look reads a file of the system's.
const WATCH_INTERVAL: Duration = Duration::from_millis(1);

/// The engine's limit on recursion does not cover nested values or long expressions. With a stack larger than
/// [`MAX_GROWTH_BYTES`], that limit stops them instead. The small one is for where the address space is capped.
const STACK_BYTES: usize = 1 << 30;
const SMALL_STACK_BYTES: usize = 8 << 20;

/// The name under which the engine knows its only template.
const ONLY: &str = "template";

/// A template that has been parsed.
pub struct CodeTemplate {
    origin: Origin,
    engine: Arc<Environment<'static>>,
}

/// What the messages about a template need.
struct Origin {
    /// The file's name.
    name: String,
    source: String,
}

impl Origin {
    /// The engine's error, with the file, the line and that line's text.
    fn blame(&self, error: &minijinja::Error) -> Stop {
        let what = match error.kind() {
            ErrorKind::OutOfFuel => "it is past the limit of 2^26 instructions".into(),
            ErrorKind::WriteFailure => "its output is past the limit of 64 MiB, or of the memory".into(),
            ErrorKind::UndefinedError => "a variable, a member or an item is unknown".into(),
            kind => error.detail().map_or(kind.to_string(), |detail| format!("{kind}: {detail}")),
        };
        let Some(line) = error.line() else { return Stop::refused(format!("{}: {what}", self.name)) };
        let text = self.source.lines().nth(line.saturating_sub(1)).unwrap_or_default().trim();
        Stop::refused(format!("{}, line {line}: {what}, in {}", self.name, quoted(text)))
    }

    /// Does the engine's work on a thread of its own, and gives up on it at a limit. The error then ends the process.
    fn watch<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T, minijinja::Error> + Send + 'static,
    ) -> Result<T> {
        let (start, held_at_start) = (Instant::now(), resident_bytes());
        let stack = if require_memory(2 * STACK_BYTES as u64).is_ok() { STACK_BYTES } else { SMALL_STACK_BYTES };
        let thread = thread::Builder::new().name(format!("{USERS_PROGRAM}{}", self.name)).stack_size(stack);
        let thread = thread
            .spawn(work)
            .map_err(|error| Stop::refused(format!("{}: there is no memory to run it: {error}", self.name)))?;
        while !thread.is_finished() {
            thread::sleep(WATCH_INTERVAL);
            require!(start.elapsed() < MAX_TIME, "{}: it is past the limit of 10 s", self.name);
            let growth = resident_bytes().saturating_sub(held_at_start);
            require!(growth < MAX_GROWTH_BYTES, "{}: it is past the limit of 512 MiB of memory", self.name);
        }
        thread.join().expect("a panic ends the process").map_err(|error| self.blame(&error))
    }
}

/// The engine's filter `int`, but with an error where that one would cut a number to fit.
fn exact_int(
    state: &State,
    value: &Value,
    default: Option<Value>,
    base: Option<u32>,
    options: Kwargs,
) -> Result<Value, minijinja::Error> {
    const RULE: &str = "int takes only numbers below 2^127, in decimal or as in int(base=16)";
    let is_missing = value.is_none() && default.is_none();
    match filters::int(state, value, default, base, options) {
        Ok(whole) if !is_missing && !was_cut_to_fit(value, &whole) => Ok(whole),
        Err(error) if error.kind() != ErrorKind::InvalidOperation => Err(error),
        _ => Err(minijinja::Error::new(ErrorKind::InvalidOperation, RULE)),
    }
}

/// Whether `whole`, which the engine's `int` made of `value`, is a different number.
///
/// The engine holds whole numbers as `i128`. It turns a larger float into the nearest end of that range, and it reads a
/// text with too many digits as a float first.
fn was_cut_to_fit(value: &Value, whole: &Value) -> bool {
    /// Any text with fewer digits than this fits an `i128`, even in hex.
    const RISKY_LENGTH: usize = 32;

    let size = i128::try_from(whole.clone()).unwrap_or_default().unsigned_abs();
    let Some(text) = value.as_str() else {
        let is_float = value.is_number() && !value.is_integer();
        return is_float && size >= i128::MAX.unsigned_abs();
    };
    let text = text.to_lowercase();
    let digits = text.trim_start_matches('-').trim_start_matches("0x").trim_start_matches('0');
    let is_long_number = digits.len() >= RISKY_LENGTH && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    // A number that was read exactly has these very digits, in one of the usual bases.
    let spellings = [format!("{size}"), format!("{size:x}"), format!("{size:o}"), format!("{size:b}")];
    is_long_number && !spellings.iter().any(|spelling| spelling == digits)
}

/// The text of a template's file, with `\n` for its line ends. It is UTF-8, unless a byte order mark says otherwise.
fn text_of(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(MAX_SOURCE_BYTES + 1).read_to_end(&mut bytes));
    // An `io::Error` would count as a failure to write.
    read.map_err(Stop::refused)?;
    require!(bytes.len() as u64 <= MAX_SOURCE_BYTES, "it is past the limit of 1 MiB");
    let (text, _, has_errors) = encoding_rs::UTF_8.decode(&bytes);
    require!(!has_errors && !text.contains('\0'), "it is not text in UTF-8 or UTF-16");
    Ok(text.replace("\r\n", "\n"))
}

impl CodeTemplate {
    pub fn read(path: &Path) -> Result<Self> {
        let name = escaped(&path.to_string_lossy());
        Self::new(&name, text_of(path).with_context(|| format!("cannot read the template {name}"))?)
    }

    pub fn new(name: &str, source: String) -> Result<Self> {
        let origin = Origin { name: name.into(), source: source.clone() };
        let engine = origin.watch(|| {
            let mut engine = Environment::new();
            engine.set_syntax(SyntaxConfig::builder().keep_trailing_newline(true).build()?);
            engine.set_auto_escape_callback(|_| AutoEscape::None);
            engine.set_undefined_behavior(UndefinedBehavior::Strict);
            engine.set_fuel(Some(MAX_INSTRUCTIONS));
            engine.add_filter("int", exact_int);
            engine.add_template_owned(ONLY, source)?;
            Ok(engine)
        })?;
        Ok(Self { origin, engine: engine.into() })
    }

    /// The whole output, so that a template that fails prints nothing.
    pub fn render(&self, variables: Variables) -> Result<Vec<u8>> {
        let (engine, context) = (Arc::clone(&self.engine), variables.into_context());
        self.origin.watch(move || {
            let mut output = Bounded(Vec::new());
            engine.get_template(ONLY)?.render_captured_to(context, &mut output)?;
            Ok(output.0)
        })
    }
}

/// A buffer that takes up to [`MAX_OUTPUT_BYTES`].
struct Bounded(Vec<u8>);

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > MAX_OUTPUT_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
