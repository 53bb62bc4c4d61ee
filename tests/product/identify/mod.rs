//! `identify`, on bare matrices and on whole logs.

mod matrices;
mod pastes;
