//! `identify`, on bare matrices and on whole logs.

mod families;
mod matrices;
mod pastes;
