//! The public items of each catalogue panel's driver, and of each module that `board!` declares.

use inkspec_codegen::load::Loader;
use inkspec_codegen::output::rust;
use quote::ToTokens;
use syn::{Attribute, Expr, Fields, ImplItem, Item, Meta, Visibility};

use crate::record::Offer;
use crate::{boards, panels};

fn text(code: impl ToTokens) -> String {
    let spaced = code.to_token_stream().to_string().replace(" :: ", "::").replace(":: ", "::");
    spaced.replace(" < ", "<").replace(" >", ">").replace(" ,", ",").replace(",>", ">")
}

fn has(attributes: &[Attribute], wanted: &str) -> bool {
    // Doc comments are most of the attributes, and slow to print.
    let others =
        attributes.iter().filter(|attribute| !matches!(attribute.meta, Meta::NameValue(_)));
    others.map(|attribute| text(&attribute.meta)).any(|text| text == wanted)
}

fn is_offered(visibility: &Visibility, attributes: &[Attribute]) -> bool {
    matches!(visibility, Visibility::Public(_)) && !has(attributes, "doc (hidden)")
}

fn fields(fields: &Fields) -> Vec<String> {
    let shown = |field: &syn::Field| match field.vis {
        Visibility::Public(_) => format!("{}: {}", text(&field.ident), text(&field.ty)),
        _ => "..".into(),
    };
    fields.iter().map(shown).collect()
}

/// A program may list every member of a type, so a new one is a break unless the type allows it.
fn with_members(head: &str, attributes: &[Attribute], members: &[String]) -> Vec<String> {
    let mut lines = vec![head.to_string()];
    if has(attributes, "non_exhaustive") {
        lines.extend(members.iter().map(|member| format!("{head} has {member}")));
    } else {
        lines.push(format!("{head} {{ {} }}", members.join(", ")));
    }
    for derives in attributes.iter().filter(|attribute| attribute.path().is_ident("derive")) {
        let names = text(&derives.meta.require_list().unwrap().tokens);
        lines.extend(names.split(", ").map(|name| format!("{head} is {name}")));
    }
    lines
}

fn of_impl(block: &syn::ItemImpl) -> Vec<String> {
    let owner = text(&block.self_ty);
    if let Some(implemented) = &block.trait_ {
        // The hidden traits may move on to a new version, but embedded-graphics' is for users.
        let name = text(&implemented.0).replace("::inkspec::__v1::BinaryColor", "BinaryColor");
        let is_hidden = name.contains("::__v") && !name.ends_with("PixelColor");
        return Vec::from_iter((!is_hidden).then(|| format!("impl {name} for {owner}")));
    }
    let member = |member: &ImplItem| match member {
        ImplItem::Const(it) if is_offered(&it.vis, &it.attrs) => {
            Some(format!("{owner}::{}: {}", it.ident, text(&it.ty)))
        }
        ImplItem::Fn(it) if is_offered(&it.vis, &it.attrs) => {
            Some(format!("{owner}::{}", text(&it.sig)))
        }
        _ => None,
    };
    block.items.iter().filter_map(member).collect()
}

fn signatures(item: &Item) -> Vec<String> {
    match item {
        Item::Mod(it) if is_offered(&it.vis, &it.attrs) => {
            let inner = it.content.iter().flat_map(|(_, items)| items).flat_map(signatures);
            inner.map(|line| format!("{}: {line}", it.ident)).collect()
        }
        Item::Const(it) if is_offered(&it.vis, &it.attrs) => {
            // Sizes end up in users' array types and stored images.
            let value = matches!(*it.expr, Expr::Lit(_)).then(|| format!(" = {}", text(&it.expr)));
            vec![format!("const {}: {}{}", it.ident, text(&it.ty), value.unwrap_or_default())]
        }
        Item::Type(it) if is_offered(&it.vis, &it.attrs) => {
            vec![format!("type {} {} = {}", it.ident, text(&it.generics), text(&it.ty))]
        }
        Item::Fn(it) if is_offered(&it.vis, &it.attrs) => vec![text(&it.sig)],
        Item::Struct(it) if is_offered(&it.vis, &it.attrs) => {
            with_members(&format!("struct {}", it.ident), &it.attrs, &fields(&it.fields))
        }
        Item::Enum(it) if is_offered(&it.vis, &it.attrs) => {
            let variants = it.variants.iter();
            let variants = variants.map(|it| format!("{}{}", it.ident, text(&it.fields)));
            with_members(&format!("enum {}", it.ident), &it.attrs, &variants.collect::<Vec<_>>())
        }
        Item::Impl(block) => of_impl(block),
        _ => Vec::new(),
    }
}

fn add_items(offer: &mut Offer, owner: &str, items: impl ToTokens) {
    let module: syn::File = syn::parse2(items.into_token_stream()).unwrap();
    module.items.iter().flat_map(signatures).for_each(|line| offer.add(owner, line));
}

#[test]
fn each_driver_keeps_its_released_items() {
    let mut offer = Offer::default();
    for panel in panels(&mut Loader::for_listing()) {
        add_items(&mut offer, &panel.id, rust::items(&panel));
    }
    offer.assert_keeps("generated");
}

#[test]
fn each_board_with_a_probe_keeps_its_released_items() {
    let mut offer = Offer::default();
    for board in boards(&mut Loader::for_listing()).iter().filter(|board| board.probe.is_some()) {
        let (_, items) = rust::board::module(board).unwrap();
        add_items(&mut offer, &board.id, items);
    }
    offer.assert_keeps("generated-boards");
}
