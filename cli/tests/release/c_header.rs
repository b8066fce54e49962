//! What a header of C or C++ declares, a line for each item.
//!
//! This reads the plain declarations that our headers have. Rust's tokens are near enough to C's.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The structs with members that programs may not touch, and how many open ones come before those.
const OPEN_MEMBERS: [(&str, usize); 2] =
    [("struct inkspec_display", 1), ("struct inkspec_frame", 0)];
const PRIVATE: [&str; 2] = ["struct inkspec_memory", "inkspec_frame_init_sized_"];

pub fn declarations(header: &str) -> Vec<String> {
    let header = header.replace("\\\n", "");
    let (directives, code): (Vec<&str>, Vec<&str>) =
        header.lines().partition(|line| line.starts_with('#'));
    let mut lines: Vec<String> = directives.into_iter().filter_map(definition).collect();
    lines.extend(items(code.join("\n").parse().unwrap()));
    lines.retain(|line| !PRIVATE.iter().any(|name| line.contains(name)));
    lines
}

/// A constant with its value, or a macro's parameters. An include guard has neither.
fn definition(directive: &str) -> Option<String> {
    let (name, _) = directive.strip_prefix("#define ")?.split_once(' ')?;
    let head = directive.split_inclusive(')').next().filter(|_| name.contains('('));
    Some(head.unwrap_or(directive).into())
}

fn items(code: TokenStream) -> Vec<String> {
    statements(code).iter().flat_map(|statement| item(statement)).collect()
}

fn item(statement: &[TokenTree]) -> Vec<String> {
    let Some((head, body, alias)) = around_braces(statement) else { return vec![text(statement)] };
    let has = |word| head.iter().any(|token| is(token, word));
    let name = text(&head[usize::from(has("typedef"))..]);
    let members = match () {
        () if has("extern") => return items(body),
        () if has("enum") => enumerators(body),
        () if has("struct") => fields(&name, body),
        () if has("class") => public_members(body),
        () => return vec![name],
    };
    let alias = has("typedef").then(|| format!("typedef {name} {};", text(&alias[..1])));
    let members = members.iter().map(|member| format!("{name} has {member}"));
    members.chain([format!("{name} {{}}")]).chain(alias).collect()
}

fn enumerators(body: TokenStream) -> Vec<String> {
    let (tokens, mut next) = (Vec::from_iter(body), 0);
    let valued = |tokens: &[TokenTree]| {
        let value = tokens.get(2..).map_or(next, |value| text(value).parse().unwrap());
        next = value + 1;
        format!("{} = {value}", tokens[0])
    };
    tokens.split(|token| is(token, ",")).filter(|it| !it.is_empty()).map(valued).collect()
}

/// A program may fill a struct in by position, so a new member can go only at the end.
fn fields(name: &str, body: TokenStream) -> Vec<String> {
    let open = OPEN_MEMBERS.iter().find(|it| it.0 == name).map_or(usize::MAX, |it| it.1);
    let fields = statements(body).into_iter().take(open).zip(1..);
    fields.map(|(field, place)| format!("in place {place}: {}", text(&field))).collect()
}

fn public_members(body: TokenStream) -> Vec<String> {
    let (mut members, mut is_public) = (Vec::new(), false);
    for statement in statements(body) {
        if let [access, colon] = &statement[..]
            && is(colon, ":")
        {
            is_public = is(access, "public");
        } else if is_public {
            // A method's body, and a constructor's initialisers, are its own affair.
            let end = statement.iter().position(|token| is(token, ":") || braces(token).is_some());
            members.push(text(&statement[..end.unwrap_or(statement.len())]));
        }
    }
    members
}

/// Each ends with `;`, with an access label, or with the braces of a function or of `extern "C"`.
fn statements(code: TokenStream) -> Vec<Vec<TokenTree>> {
    let (mut statements, mut open) = (Vec::new(), Vec::new());
    for token in code {
        let has = |words: &[&str]| open.iter().any(|it| words.iter().any(|word| is(it, word)));
        let is_last = is(&token, ";")
            || is(&token, ":") && open.len() == 1
            || braces(&token).is_some() && !has(&["enum", "struct", "class", "="]);
        open.push(token);
        if is_last {
            statements.push(std::mem::take(&mut open));
        }
    }
    statements
}

fn around_braces(tokens: &[TokenTree]) -> Option<(&[TokenTree], TokenStream, &[TokenTree])> {
    let split = |(at, token)| Some((&tokens[..at], braces(token)?, &tokens[at + 1..]));
    tokens.iter().enumerate().find_map(split)
}

fn braces(token: &TokenTree) -> Option<TokenStream> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group.stream()),
        _ => None,
    }
}

fn is(token: &TokenTree, word: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == word
}

/// The same text however the header is formatted.
fn text(tokens: &[TokenTree]) -> String {
    let spaced = TokenStream::from_iter(tokens.iter().cloned()).to_string();
    let closed = [(" ,", ","), (" ;", ";"), (" (", "("), (" [", "["), ("* ", "*"), ("& ", "&")];
    closed.iter().fold(spaced, |text, (open, closed)| text.replace(open, closed))
}
