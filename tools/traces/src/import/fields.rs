//! A command's bytes as named fields.

use inkspec_codegen::model::{Command, Field, Meaning, OWN_WINDOW, Panel, Role, WindowVariable};

/// The fields by name, where that gives these very bytes and reads better than they do.
pub fn fields(panel: &Panel, command: &Command, data: &[u8]) -> Option<Vec<String>> {
    let layout = &command.layout;
    let last_byte =
        |field: &Field| field.pieces.iter().map(|piece| piece.byte + 1).max().unwrap_or(0);
    let (mut bytes, mut length) = (layout.reset_bytes(), command.min_length.min(layout.rows.len()));
    let mut fields = Vec::new();
    for field in layout.fields.iter().filter(|field| last_byte(field) <= data.len()) {
        let code = field.extract(data)?;
        let sets_length = last_byte(field) == data.len() && length < data.len();
        let has_unit =
            matches!(field.meaning(code), Meaning::Quantity(_)) && layout.fields.len() <= 4;
        let is_size = matches!(field.name.as_str(), "mux" | "hres" | "vres");
        if field.default != Some(code)
            || is_size
            || window_variable(command, field).is_some()
            || sets_length
            || has_unit
            || layout.fields.len() == 1
        {
            field.insert(code, &mut bytes);
            length = length.max(last_byte(field));
            fields.push(format!("{} = {}", field.name, value(panel, command, field, code)));
        }
    }
    let lacks_a_field = layout.fields.iter().any(|field| {
        field.default.is_none()
            && last_byte(field) > data.len()
            && field.pieces.iter().any(|piece| piece.byte < length)
    });
    (bytes[..length] == *data && !lacks_a_field && command.role != Some(Role::UpdateOptions))
        .then_some(fields)
}

/// What a field follows, if it belongs to the window of a refresh.
fn window_variable(command: &Command, field: &Field) -> Option<WindowVariable> {
    let found = OWN_WINDOW.into_iter().find(|(role, _)| Some(*role) == field.role);
    found.filter(|_| command.role == Some(Role::PartialRefresh)).map(|(_, variable)| variable)
}

fn value(panel: &Panel, command: &Command, field: &Field, code: u64) -> String {
    if let Some(variable) = window_variable(command, field) {
        return format!("\"{variable}\"");
    }
    let sizes = [
        (Role::GateScan, "mux", panel.height - 1, "height - 1"),
        (Role::Resolution, "hres", panel.width, "width"),
        (Role::Resolution, "vres", panel.height, "height"),
    ];
    let size = sizes.iter().find(|size| {
        (Some(size.0), size.1, u64::from(size.2)) == (command.role, &field.name, code)
    });
    match (field.meaning(code), size) {
        (_, Some(size)) => format!("\"{}\"", size.3),
        (Meaning::Number(_), _) if field.bits == 1 && !field.signed => (code == 1).to_string(),
        (Meaning::Number(number), _) => number.to_string(),
        (Meaning::Quantity(value), _)
            if field.table.as_ref().and_then(|table| table.code_of(value)) == Some(code) =>
        {
            format!("\"{value}\"")
        }
        (Meaning::Named(name), _) => format!("\"{name}\""),
        _ => format!("0x{code:02X}"),
    }
}
