//! Flows (Krishna, Shasha and Wies, POPL 2018): a global property of a graph, such as which keys reach which node, as a
//! label on each node. A change to a few nodes is then justified by looking at those nodes alone.

mod chain;
mod context;
mod graph;
mod keys;
mod monoid;
mod search;

pub use chain::Chain;
pub use context::Tolerance;
pub use graph::Graph;
pub use keys::Keys;
pub use monoid::Flow;
pub use search::Search;
