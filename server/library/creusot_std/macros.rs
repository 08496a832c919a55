//! The attributes and macros of Pearlite are built in.
