//! What the bundler knows of the standard library. A name missing here makes it keep more.

use rustc_hash::FxHashSet;
use std::sync::LazyLock;

/// Whether `$name` is one of the words of `$list`.
macro_rules! among {
    ($list:literal, $name:expr $(,)?) => {{
        static WORDS: LazyLock<FxHashSet<&str>> =
            LazyLock::new(|| $list.split_ascii_whitespace().collect());
        WORDS.contains($name)
    }};
}

pub fn is_crate(name: &str) -> bool {
    matches!(name, "std" | "core" | "alloc" | "proc_macro" | "test")
}

/// Whether a lower-case `name` can begin a path with no import of its own.
pub fn is_primitive_or_tool(name: &str) -> bool {
    is_primitive(name) || among!("self super crate rustfmt clippy diagnostic rust_analyzer", name)
}

pub fn is_primitive(name: &str) -> bool {
    among!(
        "bool char str f16 f32 f64 f128 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize",
        name
    )
}

/// Whether `std` itself has a module of this name.
pub fn is_top_module(name: &str) -> bool {
    is_primitive(name) && name != "bool"
        || among!(
            "alloc any arch array ascii backtrace borrow boxed cell clone cmp collections convert \
             default env error ffi fmt fs future hash hint intrinsics io iter marker mem net num \
             ops option os panic path pin prelude primitive process ptr range rc result simd slice \
             string sync task thread time vec",
            name,
        )
}

/// Whether a module of `std` has a module of this name.
pub fn is_inner_module(name: &str) -> bool {
    among!(
        "aarch64 atomic binary_heap btree_map btree_set consts fd hash_map hash_set linked_list \
         linux mpsc os_str prelude raw unix v1 vec_deque windows x86 x86_64",
        name,
    )
}

/// Whether the standard library may have a module, type or trait of this name.
pub fn may_be_a_type(name: &str) -> bool {
    !name.starts_with(char::is_lowercase)
        || name.starts_with("c_")
        || is_top_module(name)
        || is_inner_module(name)
        || is_primitive(name)
        || is_crate(name)
}

/// The macros that need no import.
pub fn is_prelude_macro(name: &str) -> bool {
    among!(
        "assert assert_eq assert_ne cfg cfg_select column compile_error concat dbg debug_assert \
         debug_assert_eq debug_assert_ne env eprint eprintln file format format_args include \
         include_bytes include_str is_x86_feature_detected line matches module_path option_env \
         panic print println stringify thread_local todo try unimplemented unreachable vec write \
         writeln",
        name,
    )
}

pub fn is_macro(name: &str) -> bool {
    is_prelude_macro(name)
        || is_builtin_derive(name)
        || among!(
            "addr_of addr_of_mut asm assert_matches global_asm is_aarch64_feature_detected \
             naked_asm offset_of pin ready",
            name
        )
}

/// Which argument of the standard macro `name` is a format string.
pub fn format_position(name: &str) -> Option<usize> {
    match name {
        "eprint" | "eprintln" | "format" | "format_args" | "panic" | "print" | "println"
        | "todo" | "unimplemented" | "unreachable" => Some(0),
        "assert" | "debug_assert" | "write" | "writeln" => Some(1),
        "assert_eq" | "assert_ne" | "debug_assert_eq" | "debug_assert_ne" => Some(2),
        _ => None,
    }
}

pub fn is_builtin_derive(name: &str) -> bool {
    among!("Clone Copy Debug Default Eq Hash Ord PartialEq PartialOrd", name)
}

/// Whether an attribute that starts with `name` is the compiler's own, or a tool's.
pub fn is_builtin_attribute(name: &str) -> bool {
    among!(
        "allow automatically_derived bench cfg cfg_attr clippy cold collapse_debuginfo \
         debugger_visualizer default deny deprecated derive diagnostic doc expect export_name \
         forbid global_allocator ignore inline instruction_set link link_name link_ordinal \
         link_section macro_export macro_use must_use no_implicit_prelude no_mangle non_exhaustive \
         path repr rust_analyzer rustfmt should_panic target_feature test track_caller unsafe used \
         warn",
        name,
    )
}

/// The members of a common standard trait, whose import is needed only where one is mentioned.
pub fn members_of_trait(name: &str) -> Option<&'static [&'static str]> {
    Some(match name {
        "Add" => &["add"],
        "AddAssign" => &["add_assign"],
        "BitAnd" => &["bitand"],
        "BitAndAssign" => &["bitand_assign"],
        "BitOr" => &["bitor"],
        "BitOrAssign" => &["bitor_assign"],
        "BitXor" => &["bitxor"],
        "BitXorAssign" => &["bitxor_assign"],
        "Borrow" => &["borrow"],
        "BorrowMut" => &["borrow_mut"],
        "Binary" | "Debug" | "Display" | "LowerExp" | "LowerHex" | "Octal" | "Pointer"
        | "UpperExp" | "UpperHex" => &["fmt"],
        "Deref" => &["deref"],
        "DerefMut" => &["deref_mut"],
        "Div" => &["div"],
        "DivAssign" => &["div_assign"],
        "FromIterator" => &["from_iter"],
        "FromStr" => &["from_str"],
        "FusedIterator" => &[],
        "Hash" => &["hash", "hash_slice"],
        "Index" => &["index"],
        "IndexMut" => &["index_mut"],
        "Mul" => &["mul"],
        "MulAssign" => &["mul_assign"],
        "Neg" => &["neg"],
        "Not" => &["not"],
        "Product" => &["product"],
        "Rem" => &["rem"],
        "RemAssign" => &["rem_assign"],
        "Shl" => &["shl"],
        "ShlAssign" => &["shl_assign"],
        "Shr" => &["shr"],
        "ShrAssign" => &["shr_assign"],
        "Sub" => &["sub"],
        "SubAssign" => &["sub_assign"],
        "Sum" => &["sum"],
        "TryFrom" => &["try_from"],
        "TryInto" => &["try_into"],
        _ => return None,
    })
}

/// The standard traits that no macro or other trait leads to, each with the methods that do. A `-`
/// before a value counts as `neg`.
pub const NAMED_TRAITS: [(&str, &[&str]); 5] = [
    ("FromIterator", &["collect", "from_iter"]),
    ("FromStr", &["parse", "from_str"]),
    ("Neg", &["neg"]),
    ("Product", &["product"]),
    ("Sum", &["sum"]),
];

/// The traits that the standard trait `name` requires.
pub fn supertraits(name: &str) -> &'static [&'static str] {
    match name {
        "DoubleEndedIterator" | "ExactSizeIterator" | "FusedIterator" => &["Iterator"],
        "Copy" => &["Clone"],
        "Eq" | "PartialOrd" => &["PartialEq"],
        "Ord" => &["Eq", "PartialEq", "PartialOrd"],
        "Error" => &["Debug", "Display"],
        "DerefMut" => &["Deref"],
        "IndexMut" => &["Index"],
        "BorrowMut" => &["Borrow"],
        "BufRead" => &["Read"],
        _ => &[],
    }
}

/// The functions that an impl must have, for the standard traits that also provide some.
pub fn required_members(name: &str) -> Option<&'static [&'static str]> {
    Some(match name {
        "Clone" => &["clone"],
        "DoubleEndedIterator" => &["next_back"],
        "Error" | "ExactSizeIterator" => &[],
        "Hasher" => &["finish", "write"],
        "Iterator" => &["next"],
        "Ord" => &["cmp"],
        "PartialEq" => &["eq"],
        "PartialOrd" => &["partial_cmp"],
        _ => return None,
    })
}

/// The path below `std` of a name of the prelude that an import can start with.
pub fn path_of_prelude_name(name: &str) -> Option<String> {
    let module = match name {
        "Option" => "option",
        "Some" | "None" => "option::Option",
        "Result" => "result",
        "Ok" | "Err" => "result::Result",
        "Box" => "boxed",
        "String" | "ToString" => "string",
        "Vec" => "vec",
        "TryFrom" | "TryInto" => "convert",
        "FromIterator" => "iter",
        _ if is_primitive(name) => "primitive",
        _ if is_prelude_macro(name) => return Some(name.to_owned()),
        _ if is_in_prelude(name) => "prelude::v1",
        _ => return None,
    };
    Some(format!("{module}::{name}"))
}

/// Whether the standard item `name` may be a trait, whose import is needed though never named.
pub fn may_be_a_trait(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
        && !name.starts_with("Atomic")
        && (name == "Error" || !name.ends_with("Error"))
        && name.contains(char::is_lowercase)
        && !among!(
            "Arc BTreeMap BTreeSet BinaryHeap Bound Box BufReader BufWriter Cell Cow Duration Entry \
             Formatter HashMap HashSet Infallible Instant LinkedList MaybeUninit Mutex NonNull \
             Ordering PhantomData Equal Greater Less Range RangeInclusive Rc RefCell Reverse Stdin StdinLock Stdout \
             StdoutLock String Vec VecDeque Wrapping",
            name,
        )
}

/// Whether a common type of `std` has gained a method of this name since Rust 1.63.
pub fn is_recent_method(name: &str) -> bool {
    let families = [
        "as_chunks",
        "as_flattened",
        "as_rchunks",
        "carrying_",
        "chunk_by",
        "first_chunk",
        "get_disjoint_",
        "ilog",
        "is_sorted",
        "last_chunk",
        "split_at_",
        "split_first_chunk",
        "split_last_chunk",
        "split_off_",
        "strict_",
        "trim_ascii",
        "unbounded_",
        "unchecked_",
    ];
    name != "split_at_mut" && families.iter().any(|start| name.starts_with(start))
        || name.ends_with("_signed")
        || name.ends_with("_unsigned")
        || among!(
            "abs_diff array_windows as_array as_mut_array borrowing_sub ceil_char_boundary \
             checked_ilog checked_ilog10 checked_ilog2 checked_isqrt checked_next_multiple_of \
             checked_signed_diff div_ceil each_mut each_ref element_offset extract_if first_entry \
             first_key_value floor_char_boundary get_or_insert_default insert_entry insert_mut \
             inspect_err into_flattened is_err_and is_multiple_of is_none_or is_ok_and is_some_and \
             isqrt last_entry last_key_value midpoint next_down next_if_map next_multiple_of next_up \
             pop_back_if pop_first pop_front_if pop_if pop_last push_back_mut push_front_mut \
             push_mut round_ties_even skip_until take_if",
            name,
        )
}

/// Traits that old code uses as types, without `dyn`.
pub fn is_object_trait(name: &str) -> bool {
    among!(
        "Any AsMut AsRef Binary Borrow BorrowMut BufRead BuildHasher Debug Deref DerefMut Display \
         DoubleEndedIterator ExactSizeIterator Fn FnMut FnOnce Future Hasher Index IndexMut Iterator \
         LowerExp LowerHex Octal PartialEq PartialOrd Pointer Read Seek Send Sync ToString UpperExp \
         UpperHex Write",
        name,
    )
}

/// Whether `name` needs no definition: it is in the prelude, or a primitive.
pub fn is_in_prelude(name: &str) -> bool {
    is_primitive_or_tool(name)
        || is_prelude_macro(name)
        || is_builtin_derive(name)
        || among!(
            "AsMut AsRef Box DoubleEndedIterator Drop Err ExactSizeIterator Extend Fn FnMut FnOnce From \
             FromIterator Into IntoIterator Iterator None Ok Option Result Self Send Sized Some String \
             Sync ToOwned ToString TryFrom TryInto Unpin Vec align_of drop size_of size_of_val",
            name,
        )
}

/// The path of the trait that the 2021 prelude adds and that `name` is, or is the method of.
pub fn added_in_2021(name: &str) -> Option<&'static str> {
    match name {
        "TryFrom" | "try_from" => Some("convert::TryFrom"),
        "TryInto" | "try_into" => Some("convert::TryInto"),
        "FromIterator" | "from_iter" => Some("iter::FromIterator"),
        _ => None,
    }
}

/// Whether `lint` stops a build unless it is allowed, in any edition.
pub fn is_error_by_default(lint: &str) -> bool {
    among!(
        "ambiguous_associated_items arithmetic_overflow binary_asm_labels \
         bindings_with_variant_name conflicting_repr_hints dangerous_implicit_autorefs \
         default_overrides_default_fields dependency_on_unit_never_type_fallback deref_nullptr \
         elided_lifetimes_in_associated_constant enum_intrinsics_non_enums \
         explicit_builtin_cfgs_in_flags ill_formed_attribute_input incomplete_include \
         ineffective_unstable_trait_impl invalid_atomic_ordering invalid_from_utf8_unchecked \
         invalid_macro_export_arguments invalid_null_arguments invalid_reference_casting \
         invalid_type_param_default legacy_derive_helpers let_underscore_lock \
         long_running_const_eval macro_expanded_macro_exports_accessed_by_absolute_paths \
         mutable_transmutes named_asm_labels never_type_fallback_flowing_into_unsafe \
         no_mangle_const_items out_of_scope_macro_calls overflowing_literals \
         patterns_in_fns_without_body proc_macro_derive_resolution_fallback \
         pub_use_of_private_extern_crate repr_transparent_non_zst_fields \
         semicolon_in_expressions_from_macros soft_unstable static_mut_refs test_unstable_lint \
         text_direction_codepoint_in_comment text_direction_codepoint_in_literal \
         unconditional_panic undropped_manually_drops unknown_crate_types useless_deprecated",
        lint,
    )
}

/// Whether the standard `module` has `name`, which the snippets' prelude has too. A test compares
/// each of the prelude's names with each module.
pub fn is_namesake_of_a_snippets(module: &str, name: &str) -> bool {
    matches!((module, name), ("std::path", "Components"))
}
