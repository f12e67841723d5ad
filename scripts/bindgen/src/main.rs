//! Writes the JavaScript glue and the types for a WebAssembly module, and a lighter copy of it.
//!
//! It stands in for the `wasm-bindgen` command, whose version must equal the library's. As a
//! member of the workspace it shares the lock file, so the two cannot drift apart.

use std::error::Error;

use walrus::{ElementItems, FunctionBuilder, FunctionKind, Module};
use wasm_bindgen_cli_support::Bindgen;

/// All that the page's first view calls.
const EXPORTS: [&str; 9] = [
    "memory",
    "launchWindow",
    "launchWindows",
    "porkchopLayer",
    "compare",
    "manyImpulses",
    "advise",
    "front",
    "massesAndGains",
];
/// The modules that none of those reaches.
const UNREACHED: [&str; 8] = [
    "::formats::",
    "::optimize::staged::",
    "::study::moment::",
    "::study::page::design::",
    "::study::search::",
    "::study::sweep::",
    "::trajectory::sundman::",
    "::wasm::spiral::",
];

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [module, folder, light] = arguments.as_slice() else {
        return Err("usage: bindgen MODULE.wasm FOLDER LIGHT.wasm".into());
    };
    let mut output = Bindgen::new()
        .input_path(module)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate_output()?;
    output.emit(folder)?;
    lighten(output.wasm_mut());
    output.wasm_mut().emit_wasm_file(light)?;
    Ok(())
}

/// The same glue serves what is left.
fn lighten(module: &mut Module) {
    let is_kept = |name: &str| name.starts_with("__") || EXPORTS.contains(&name);
    let dropped: Vec<_> = module
        .exports
        .iter()
        .filter(|export| !is_kept(&export.name))
        .map(|export| export.id())
        .collect();
    dropped.into_iter().for_each(|id| module.exports.delete(id));

    // Whatever is in the table of function pointers counts as called, so those entries must go too.
    // Small functions stay: the compiler merges equal ones under the name of either.
    let mut trap = FunctionBuilder::new(&mut module.types, &[], &[]);
    trap.func_body().unreachable();
    let trap = trap.finish(Vec::new(), &mut module.funcs);
    for element in module.elements.iter_mut() {
        let ElementItems::Functions(entries) = &mut element.items else { continue };
        for entry in entries {
            let function = module.funcs.get(*entry);
            let is_large = matches!(&function.kind, FunctionKind::Local(body) if body.size() > 100);
            if is_large && function.name.as_deref().is_some_and(is_unreached) {
                *entry = trap;
            }
        }
    }
    walrus::passes::gc::run(module);
}

/// Newer compilers put a hash after a crate's name, as in `thrustline[1f3a]::formats`.
fn is_unreached(name: &str) -> bool {
    name.split("thrustline").skip(1).any(|rest| {
        let hashed = rest.strip_prefix('[').and_then(|rest| rest.split_once(']'));
        let path = hashed.map_or(rest, |(_, path)| path);
        UNREACHED.iter().any(|module| path.starts_with(module))
    })
}
