//! `mgt-search-box` and `mgt-search-results`.

mod declaration;
pub(crate) mod field;
pub(crate) mod hit;
pub(crate) mod results;
