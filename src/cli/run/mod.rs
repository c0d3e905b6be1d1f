//! The commands: one query, a sweep, a batch, the self-test, the manual.

pub(crate) mod batch;
pub(crate) mod command;
pub(crate) mod manual;
pub(crate) mod options;
pub(crate) mod ordered;
pub(crate) mod self_test;
pub(crate) mod single;
pub(crate) mod sweep;
