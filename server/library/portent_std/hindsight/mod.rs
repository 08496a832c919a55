//! Hindsight (O'Hearn et al., 2010). An operation that changes nothing may answer from any state that the object had
//! during the call, and need name that state only when it returns. Its atomic contract is derived here, once.

mod history;
mod structure;
mod trail;

pub use self::history::{Call, History, Outcome, Terms};
pub use self::structure::{AllTokens, Memory, Shared, Structure, Thread};
pub use self::trail::{Answer, Name, Shape, State, Trail};
