//! The part of the `wasm-bindgen` command that the playground needs. Unlike the whole command, it
//! builds in seconds, and from a lock file.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, module, folder] = arguments.as_slice() else {
        return Err("give a .wasm file, and a folder for the result".into());
    };

    Bindgen::new()
        .input_path(module)
        .out_name("analyser")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(true)
        .generate(folder)?;
    Ok(())
}
