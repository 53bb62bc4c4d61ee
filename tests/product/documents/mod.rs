//! Pages, figures and the site.

mod figures;
mod github;
mod injection;
mod names;
mod pages;
mod site;
mod values;
