//! A command's bytes as named fields.

use inkspec_codegen::model::{
    Command, Field, FieldRole, Meaning, OWN_WINDOW, Panel, Role, WindowVariable,
};
use toml_edit::{InlineTable, Value};

use super::toml::hex_number;

/// The fields by name, where that gives these very bytes and reads better than they do.
pub fn fields(panel: &Panel, command: &Command, data: &[u8]) -> Option<InlineTable> {
    let layout = &command.layout;
    let last_byte =
        |field: &Field| field.pieces.iter().map(|piece| piece.byte + 1).max().unwrap_or(0);
    let (mut bytes, mut length) = (layout.reset_bytes(), command.min_length.min(layout.rows.len()));
    let mut fields = InlineTable::new();
    for field in layout.fields.iter().filter(|field| last_byte(field) <= data.len()) {
        let code = field.extract(data)?;
        let sets_length = last_byte(field) == data.len() && length < data.len();
        let has_unit =
            matches!(field.meaning(code), Meaning::Quantity(_)) && layout.fields.len() <= 4;
        let is_size = size(panel, field).is_some();
        if field.default != Some(code)
            || is_size
            || window_variable(command, field).is_some()
            || sets_length
            || has_unit
            || layout.fields.len() == 1
        {
            field.insert(code, &mut bytes);
            length = length.max(last_byte(field));
            fields.insert(&field.name, value(panel, command, field, code));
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

/// For a field that gives the chip a size: the code that suits the panel, and its expression.
fn size(panel: &Panel, field: &Field) -> Option<(u16, &'static str)> {
    match field.role? {
        FieldRole::LastGate => Some((panel.height - 1, "height - 1")),
        FieldRole::SourceCount => Some((panel.width, "width")),
        FieldRole::GateCount => Some((panel.height, "height")),
        _ => None,
    }
}

fn value(panel: &Panel, command: &Command, field: &Field, code: u64) -> Value {
    if let Some(variable) = window_variable(command, field) {
        return variable.to_string().into();
    }
    match (field.meaning(code), size(panel, field)) {
        (_, Some((size, expression))) if code == u64::from(size) => expression.into(),
        (Meaning::Number(_), _) if field.bits == 1 && !field.signed => (code == 1).into(),
        (Meaning::Number(number), _) => number.into(),
        (Meaning::Quantity(value), _)
            if field.table.as_ref().and_then(|table| table.code_of(value)) == Some(code) =>
        {
            value.to_string().into()
        }
        (Meaning::Named(name), _) => name.into(),
        _ => hex_number(code),
    }
}
