//! `#[derive(Fields)]`, by which a struct in `tugcad-model` declares its fields once.
//!
//! A field's name, aliases and whether it may be left out come from its serde attributes, and its
//! text from its doc comment. `#[field(length, role = Radius)]` calls the builder methods of
//! `Field`: here `.length().role(Role::Radius)`.

use proc_macro::TokenStream;
use quote::quote;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ExprLit, ItemStruct, Lit, Meta, Result, Token, Type};

/// Implements `Fields` for a struct with named fields.
#[proc_macro_derive(Fields, attributes(field))]
pub fn derive_fields(input: TokenStream) -> TokenStream {
    let item = syn::parse_macro_input!(input as ItemStruct);
    expand(&item).unwrap_or_else(|error| error.to_compile_error().into())
}

fn expand(item: &ItemStruct) -> Result<TokenStream> {
    let all_have_defaults = has_default(&options(&item.attrs, "serde")?);
    let mut declarations = Vec::new();
    for field in &item.fields {
        let serde = options(&field.attrs, "serde")?;
        let own_name = field.ident.as_ref().map(ToString::to_string);
        let name = texts(&serde, "rename").next().or(own_name);
        let aliases = texts(&serde, "alias");
        let is_required = !(all_have_defaults || has_default(&serde) || is_option(&field.ty));
        let calls = options(&field.attrs, "field")?.into_iter().map(|option| match option {
            Meta::NameValue(syn::MetaNameValue { path, value, .. }) => quote!(.#path(#value)),
            Meta::List(syn::MetaList { path, tokens, .. }) => quote!(.#path(&[#tokens])),
            Meta::Path(path) => quote!(.#path()),
        });
        let (ty, doc) = (&field.ty, summary(&field.attrs));
        declarations.push(quote! {
            Field::new::<#ty>(#name, &[#(#aliases),*], #doc, #is_required) #(#calls)* .checked()
        });
    }
    let (ty, doc) = (&item.ident, summary(&item.attrs));
    let members: Vec<_> = item.fields.members().collect();
    let places: Vec<_> = (0..members.len()).collect();
    Ok(quote! {
        const _: () = {
            use crate::field::{Field, FieldKind, Path, Record, Visitor, VisitorMut};
            const FIELDS: &[Field] = {
                #[allow(unused_imports)]
                use crate::{Kind::*, field::{Makes::*, Role::*}};
                &[#(#declarations),*]
            };
            impl crate::field::Fields for #ty {
                const KIND: Option<FieldKind> =
                    Some(FieldKind::Record(&Record { doc: #doc, fields: FIELDS }));

                fn visit<'a>(&'a self, outer: Option<&Path<'_>>, visitor: &mut Visitor<'_, 'a>) {
                    #(self.#members.visit(Some(&Path::new(&FIELDS[#places], outer)), visitor);)*
                }

                fn visit_mut(&mut self, outer: Option<&Path<'_>>, visitor: &mut VisitorMut<'_>) {
                    #(self.#members.visit_mut(Some(&Path::new(&FIELDS[#places], outer)), visitor);)*
                }
            }
        };
    }
    .into())
}

/// What stands in the brackets of every `#[name(…)]`.
fn options(attributes: &[Attribute], name: &str) -> Result<Vec<Meta>> {
    let mut options = Vec::new();
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident(name)) {
        options.extend(attribute.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)?);
    }
    Ok(options)
}

/// The text of every `key = "text"`.
fn texts<'a>(
    options: impl IntoIterator<Item = &'a Meta>,
    key: &str,
) -> impl Iterator<Item = String> {
    let pairs = options.into_iter().filter_map(|option| option.require_name_value().ok());
    pairs.filter(move |pair| pair.path.is_ident(key)).filter_map(|pair| match &pair.value {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
        _ => None,
    })
}

fn has_default(serde: &[Meta]) -> bool {
    serde.iter().any(|option| option.path().is_ident("default"))
}

fn is_option(ty: &Type) -> bool {
    matches!(ty, Type::Path(ty) if ty.path.segments.last().is_some_and(|last| last.ident == "Option"))
}

/// The first paragraph of a doc comment, on one line.
fn summary(attributes: &[Attribute]) -> String {
    let lines = texts(attributes.iter().map(|attribute| &attribute.meta), "doc");
    let lines = lines.map(|line| line.trim().to_owned()).take_while(|line| !line.is_empty());
    lines.collect::<Vec<_>>().join(" ")
}
