//! Pages, figures and the site.

mod figures;
mod github;
mod injection;
mod pages;
mod site;
