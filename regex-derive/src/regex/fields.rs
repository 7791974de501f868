//! The struct that `Captures::groups` gives.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use regex_compiler::syntax::{Flavor, Groups};
use unicode_ident::{is_xid_continue, is_xid_start};

/// The struct `Groups<'h>` and its constructor, for the pattern's module. `None` if it would have no field.
pub fn groups_struct(groups: &Groups, private: &TokenStream, flavor: Flavor) -> Option<TokenStream> {
    let haystack = match flavor {
        Flavor::Text => quote!(str),
        Flavor::Bytes => quote!([u8]),
    };
    let (mut fields, mut values, mut taken) = (Vec::new(), Vec::new(), HashSet::new());
    for (index, group) in groups.all.iter().enumerate() {
        // rustc normalises identifiers, so two spellings of a name can be one field. The first keeps it.
        let Some(name) = group.name.as_deref().and_then(field).filter(|name| taken.insert(name.to_string())) else {
            continue;
        };
        if group.optional {
            fields.push(quote!(pub #name: #private::Option<&'h #haystack>));
            values.push(quote!(#name: #private::groups::optional(haystack, offsets, #index)));
        } else {
            fields.push(quote!(pub #name: &'h #haystack));
            values.push(quote!(#name: #private::groups::required(haystack, offsets, #index)));
        }
    }
    (!fields.is_empty()).then(|| {
        quote! {
            #[derive(
                ::core::fmt::Debug, ::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq, ::core::cmp::Eq
            )]
            pub struct Groups<'h> { #(#fields),* }

            impl<'h> #private::groups::Groups<'h, #haystack> for Groups<'h> {
                #[inline]
                fn new(haystack: &'h #haystack, offsets: &[engine::Slot]) -> Self {
                    Self { #(#values),* }
                }
            }
        }
    })
}

/// The field for a group's name. It is always raw, which spares a list of each edition's keywords.
fn field(name: &str) -> Option<Ident> {
    let mut characters = name.chars();
    let is_identifier =
        characters.next().is_some_and(|c| c == '_' || is_xid_start(c)) && characters.all(is_xid_continue);
    let can_be_raw = !matches!(name, "_" | "self" | "Self" | "super" | "crate");
    (is_identifier && can_be_raw).then(|| Ident::new_raw(name, Span::call_site()))
}
