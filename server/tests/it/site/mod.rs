//! The site folder, served and through the commands that read it.

mod assets;
mod cases;
mod check;
mod components;
mod demo;
mod drives;
mod files;
mod folder;
mod later;
mod limits;
mod loading;
mod pickers;
mod reload;
mod render;
mod scripts;
mod sealing;
mod search;
pub mod text;
mod trust;
