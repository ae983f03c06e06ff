//! Arrows point one way: no modules of one folder import each other in a ring.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Attribute, Expr, Item, Macro, Token, UseTree};

/// The segments of a path. A module is known by its path from the crate's root.
type Names = Vec<String>;

/// What one module says, outside its tests.
#[derive(Default)]
struct Module {
    /// By the name that each brings in.
    imports: BTreeMap<String, Names>,
    /// Those of its imports and of its code, as they are written.
    paths: Vec<Names>,
    /// With its items, if it is written in place.
    children: Vec<(String, Option<Vec<Item>>)>,
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|it| it.path().is_ident("cfg") && it.parse_args::<syn::Ident>().is_ok_and(|it| it == "test"))
}

impl Module {
    fn import(&mut self, before: &[String], tree: &UseTree) {
        let with = |name: &syn::Ident| [before, &[name.to_string()]].concat();
        let (path, name): (Names, String) = match tree {
            UseTree::Path(step) => return self.import(&with(&step.ident), &step.tree),
            UseTree::Group(group) => return group.items.iter().for_each(|tree| self.import(before, tree)),
            UseTree::Glob(_) => return self.paths.push(before.to_vec()),
            UseTree::Name(leaf) if leaf.ident == "self" => (before.to_vec(), before[before.len() - 1].clone()),
            UseTree::Name(leaf) => (with(&leaf.ident), leaf.ident.to_string()),
            UseTree::Rename(leaf) => (with(&leaf.ident), leaf.rename.to_string()),
        };
        self.paths.push(path.clone());
        self.imports.insert(name, path);
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Mod(syn::ItemMod { attrs, .. })
            | Item::Use(syn::ItemUse { attrs, .. })
            | Item::Fn(syn::ItemFn { attrs, .. })
            | Item::Impl(syn::ItemImpl { attrs, .. })
                if is_for_tests(attrs) => {}
            Item::Mod(child) => self.children.push((child.ident.to_string(), child.content.clone().map(|it| it.1))),
            Item::Use(import) => self.import(&[], &import.tree),
            _ => visit::visit_item(self, item),
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        // A lone name is a local, or was imported.
        if path.segments.len() > 1 {
            self.paths.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &Macro) {
        let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
        arguments.iter().flatten().for_each(|argument| self.visit_expr(argument));
    }
}

#[derive(Default)]
struct Crate(BTreeMap<Names, Module>);

impl Crate {
    fn read(&mut self, source: &Path, name: Names, items: Option<Vec<Item>>) {
        let items: Vec<Item> = items.unwrap_or_else(|| {
            let place = source.join(name.join("/"));
            let files = [place.join("lib.rs"), place.join("mod.rs"), place.with_extension("rs")];
            let text = files.iter().find_map(|file| fs::read_to_string(file).ok()).expect("each module has a file");
            syn::parse_file(&text).unwrap().items
        });
        let mut module = Module::default();
        items.iter().for_each(|item| module.visit_item(item));
        for (child, items) in std::mem::take(&mut module.children) {
            self.read(source, [&name[..], &[child]].concat(), items);
        }
        self.0.insert(name, module);
    }

    /// The module that defines what `path` names in `from`, through any re-exports. For another crate's, `from` itself.
    fn home(&self, from: &[String], path: &[String]) -> Names {
        let mut here: Names = from.to_vec();
        for (index, name) in path.iter().enumerate() {
            let child: Names = [&here[..], std::slice::from_ref(name)].concat();
            match (name.as_str(), self.0[&here].imports.get(name)) {
                ("crate", _) => here.clear(),
                ("super", _) => _ = here.pop(),
                ("self", _) => {}
                _ if self.0.contains_key(&child) => here = child,
                (_, Some(import)) if import[0] != *name => {
                    return self.home(&here, &[import, &path[index + 1..]].concat());
                }
                _ => break,
            }
        }
        here
    }

    /// What each module takes from each of its siblings. A module stands for all that is inside it.
    fn edges(&self) -> BTreeMap<(String, String), BTreeSet<String>> {
        let mut edges: BTreeMap<(String, String), BTreeSet<String>> = BTreeMap::new();
        for (from, path) in self.0.iter().flat_map(|(from, module)| module.paths.iter().map(move |it| (from, it))) {
            let to: Names = self.home(from, path);
            if let Some(fork) = from.iter().zip(&to).position(|(one, other)| one != other) {
                let siblings = (from[..=fork].join("::"), to[..=fork].join("::"));
                edges.entry(siblings).or_default().insert(path[path.len() - 1].clone());
            }
        }
        edges
    }
}

/// A line for each edge that lies on a ring.
fn rings(source: &Path) -> Vec<String> {
    let mut modules = Crate::default();
    modules.read(source, Vec::new(), None);
    let edges = modules.edges();
    let graph: DiGraphMap<&String, ()> = edges.keys().map(|(from, to)| (from, to)).collect();
    let groups: Vec<Vec<&String>> = tarjan_scc(&graph);
    let on_a_ring =
        edges.iter().filter(|((from, to), _)| groups.iter().any(|it| it.contains(&from) && it.contains(&to)));
    on_a_ring
        .map(|((from, to), names)| format!("{from} -> {to}: {}", Vec::from_iter(names.clone()).join(", ")))
        .collect()
}

#[test]
fn no_sibling_modules_import_each_other_in_a_ring() {
    let found: Vec<String> = rings(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    assert!(found.is_empty(), "move what these share to a module below them:\n{}", found.join("\n"));
}

#[test]
fn a_ring_is_found_through_a_re_export_and_a_macro_but_not_through_a_test() {
    let folder = tempfile::tempdir().unwrap();
    let source = "
        pub use b::inner::B;
        mod a { use crate::{B, d::D}; }
        mod b { pub mod inner { fn show() { println!(\"{}\", crate::c::C); } } }
        mod c { fn call() { super::a::run(); } }
        mod d { #[cfg(test)] mod tests { use crate::a::run; } }";
    fs::write(folder.path().join("lib.rs"), source).unwrap();
    assert_eq!(rings(folder.path()), ["a -> b: B", "b -> c: C", "c -> a: run"]);
}
