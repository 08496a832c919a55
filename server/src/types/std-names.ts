// The names of the stable methods and associated items of Rust 1.95's standard library, which Portent's library
// declares only in part. Without them, a lookup that misses the real method could settle on another of the same name.
import { memo } from "../../../shared/src/util";
import type { Ty } from "./ty";

/** Inherent items, by the kind of a primitive type or the name of a struct or enum. */
const INHERENT: Readonly<Record<string, string>> = {
  int: `
    BITS MAX MIN abs abs_diff borrowing_sub carrying_add carrying_mul carrying_mul_add cast_signed cast_unsigned
    checked_abs checked_add checked_add_signed checked_add_unsigned checked_div checked_div_euclid checked_ilog
    checked_ilog10 checked_ilog2 checked_isqrt checked_mul checked_neg checked_next_multiple_of
    checked_next_power_of_two checked_pow checked_rem checked_rem_euclid checked_shl checked_shr checked_signed_diff
    checked_sub checked_sub_signed checked_sub_unsigned count_ones count_zeros div_ceil div_euclid
    eq_ignore_ascii_case escape_ascii from_be from_be_bytes from_le from_le_bytes from_ne_bytes from_str_radix ilog
    ilog10 ilog2 is_ascii is_ascii_alphabetic is_ascii_alphanumeric is_ascii_control is_ascii_digit is_ascii_graphic
    is_ascii_hexdigit is_ascii_lowercase is_ascii_punctuation is_ascii_uppercase is_ascii_whitespace is_multiple_of
    is_negative is_positive is_power_of_two isqrt leading_ones leading_zeros make_ascii_lowercase make_ascii_uppercase
    max_value midpoint min_value next_multiple_of next_power_of_two overflowing_abs overflowing_add
    overflowing_add_signed overflowing_add_unsigned overflowing_div overflowing_div_euclid overflowing_mul
    overflowing_neg overflowing_pow overflowing_rem overflowing_rem_euclid overflowing_shl overflowing_shr
    overflowing_sub overflowing_sub_signed overflowing_sub_unsigned pow rem_euclid reverse_bits rotate_left
    rotate_right saturating_abs saturating_add saturating_add_signed saturating_add_unsigned saturating_div
    saturating_mul saturating_neg saturating_pow saturating_sub saturating_sub_signed saturating_sub_unsigned signum
    strict_abs strict_add strict_add_signed strict_add_unsigned strict_div strict_div_euclid strict_mul strict_neg
    strict_pow strict_rem strict_rem_euclid strict_shl strict_shr strict_sub strict_sub_signed strict_sub_unsigned
    swap_bytes to_ascii_lowercase to_ascii_uppercase to_be to_be_bytes to_le to_le_bytes to_ne_bytes trailing_ones
    trailing_zeros unbounded_shl unbounded_shr unchecked_add unchecked_mul unchecked_neg unchecked_shl unchecked_shr
    unchecked_sub unsigned_abs wrapping_abs wrapping_add wrapping_add_signed wrapping_add_unsigned wrapping_div
    wrapping_div_euclid wrapping_mul wrapping_neg wrapping_pow wrapping_rem wrapping_rem_euclid wrapping_shl
    wrapping_shr wrapping_sub wrapping_sub_signed wrapping_sub_unsigned`,
  float: `
    DIGITS EPSILON INFINITY MANTISSA_DIGITS MAX MAX_10_EXP MAX_EXP MIN MIN_10_EXP MIN_EXP MIN_POSITIVE NAN
    NEG_INFINITY RADIX abs abs_sub acos acosh asin asinh atan atan2 atanh cbrt ceil clamp classify copysign cos cosh
    div_euclid exp exp2 exp_m1 floor fract from_be_bytes from_bits from_le_bytes from_ne_bytes hypot is_finite
    is_infinite is_nan is_normal is_sign_negative is_sign_positive is_subnormal ln ln_1p log log10 log2 max midpoint
    min mul_add next_down next_up powf powi recip rem_euclid round round_ties_even signum sin sin_cos sinh sqrt tan
    tanh to_be_bytes to_bits to_degrees to_int_unchecked to_le_bytes to_ne_bytes to_radians total_cmp trunc`,
  bool: `
    then then_some`,
  char: `
    MAX MAX_LEN_UTF16 MAX_LEN_UTF8 MIN REPLACEMENT_CHARACTER UNICODE_VERSION decode_utf16 encode_utf16 encode_utf8
    eq_ignore_ascii_case escape_debug escape_default escape_unicode from_digit from_u32 from_u32_unchecked
    is_alphabetic is_alphanumeric is_ascii is_ascii_alphabetic is_ascii_alphanumeric is_ascii_control is_ascii_digit
    is_ascii_graphic is_ascii_hexdigit is_ascii_lowercase is_ascii_punctuation is_ascii_uppercase is_ascii_whitespace
    is_control is_digit is_lowercase is_numeric is_uppercase is_whitespace len_utf16 len_utf8 make_ascii_lowercase
    make_ascii_uppercase to_ascii_lowercase to_ascii_uppercase to_digit to_lowercase to_uppercase`,
  str: `
    as_bytes as_bytes_mut as_mut_ptr as_ptr bytes ceil_char_boundary char_indices chars contains encode_utf16
    ends_with eq_ignore_ascii_case escape_debug escape_default escape_unicode find floor_char_boundary from_utf8
    from_utf8_mut from_utf8_unchecked from_utf8_unchecked_mut get get_mut get_unchecked get_unchecked_mut
    into_boxed_bytes into_string is_ascii is_char_boundary is_empty len lines lines_any make_ascii_lowercase
    make_ascii_uppercase match_indices matches parse repeat replace replacen rfind rmatch_indices rmatches rsplit
    rsplit_once rsplit_terminator rsplitn slice_mut_unchecked slice_unchecked split split_ascii_whitespace split_at
    split_at_checked split_at_mut split_at_mut_checked split_inclusive split_once split_terminator split_whitespace
    splitn starts_with strip_prefix strip_suffix to_ascii_lowercase to_ascii_uppercase to_lowercase to_uppercase trim
    trim_ascii trim_ascii_end trim_ascii_start trim_end trim_end_matches trim_left trim_left_matches trim_matches
    trim_right trim_right_matches trim_start trim_start_matches`,
  slice: `
    align_to align_to_mut array_windows as_array as_chunks as_chunks_mut as_chunks_unchecked as_chunks_unchecked_mut
    as_flattened as_flattened_mut as_mut_array as_mut_ptr as_mut_ptr_range as_ptr as_ptr_range as_rchunks
    as_rchunks_mut assume_init assume_init_drop assume_init_mut assume_init_ref binary_search binary_search_by
    binary_search_by_key chunk_by chunk_by_mut chunks chunks_exact chunks_exact_mut chunks_mut clone_from_slice concat
    connect contains copy_from_slice copy_within element_offset ends_with eq_ignore_ascii_case escape_ascii fill
    fill_with first first_chunk first_chunk_mut first_mut get get_disjoint_mut get_disjoint_unchecked_mut get_mut
    get_unchecked get_unchecked_mut into_vec is_ascii is_empty is_sorted is_sorted_by is_sorted_by_key iter iter_mut
    join last last_chunk last_chunk_mut last_mut len make_ascii_lowercase make_ascii_uppercase new_uninit_slice
    new_zeroed_slice partition_point rchunks rchunks_exact rchunks_exact_mut rchunks_mut repeat reverse rotate_left
    rotate_right rsplit rsplit_mut rsplitn rsplitn_mut select_nth_unstable select_nth_unstable_by
    select_nth_unstable_by_key sort sort_by sort_by_cached_key sort_by_key sort_unstable sort_unstable_by
    sort_unstable_by_key split split_at split_at_checked split_at_mut split_at_mut_checked split_at_mut_unchecked
    split_at_unchecked split_first split_first_chunk split_first_chunk_mut split_first_mut split_inclusive
    split_inclusive_mut split_last split_last_chunk split_last_chunk_mut split_last_mut split_mut split_off
    split_off_first split_off_first_mut split_off_last split_off_last_mut split_off_mut splitn splitn_mut starts_with
    strip_prefix strip_suffix swap swap_with_slice to_ascii_lowercase to_ascii_uppercase to_vec trim_ascii
    trim_ascii_end trim_ascii_start utf8_chunks windows write_clone_of_slice write_copy_of_slice`,
  array: `
    as_mut_slice as_slice each_mut each_ref map`,
  pointer: `
    add addr align_offset as_array as_mut as_mut_array as_mut_unchecked as_ref as_ref_unchecked byte_add byte_offset
    byte_offset_from byte_offset_from_unsigned byte_sub cast cast_const cast_mut copy_from copy_from_nonoverlapping
    copy_to copy_to_nonoverlapping drop_in_place expose_provenance is_aligned is_empty is_null len map_addr offset
    offset_from offset_from_unsigned read read_unaligned read_volatile replace sub swap with_addr wrapping_add
    wrapping_byte_add wrapping_byte_offset wrapping_byte_sub wrapping_offset wrapping_sub write write_bytes
    write_unaligned write_volatile`,
  Vec: `
    append as_mut_ptr as_mut_slice as_ptr as_slice capacity clear dedup dedup_by dedup_by_key drain extend_from_slice
    extend_from_within extract_if from_raw_parts insert insert_mut into_boxed_slice into_flattened into_raw_parts
    is_empty leak len new pop pop_if push push_mut remove reserve reserve_exact resize resize_with retain retain_mut
    set_len shrink_to shrink_to_fit spare_capacity_mut splice split_off swap_remove truncate try_reserve
    try_reserve_exact with_capacity`,
  String: `
    as_bytes as_mut_str as_mut_vec as_str capacity clear drain extend_from_within from_raw_parts from_utf16
    from_utf16_lossy from_utf8 from_utf8_lossy from_utf8_unchecked insert insert_str into_boxed_str into_bytes
    into_raw_parts is_empty leak len new pop push push_str remove replace_range reserve reserve_exact retain shrink_to
    shrink_to_fit split_off truncate try_reserve try_reserve_exact with_capacity`,
  Box: `
    assume_init downcast from_raw into_pin into_raw leak new new_uninit new_uninit_slice new_zeroed new_zeroed_slice
    pin write`,
  Option: `
    and and_then as_deref as_deref_mut as_mut as_mut_slice as_pin_mut as_pin_ref as_ref as_slice cloned copied expect
    filter flatten get_or_insert get_or_insert_default get_or_insert_with insert inspect is_none is_none_or is_some
    is_some_and iter iter_mut map map_or map_or_else ok_or ok_or_else or or_else replace take take_if transpose unwrap
    unwrap_or unwrap_or_default unwrap_or_else unwrap_unchecked unzip xor zip`,
  Result: `
    and and_then as_deref as_deref_mut as_mut as_ref cloned copied err expect expect_err flatten inspect inspect_err
    is_err is_err_and is_ok is_ok_and iter iter_mut map map_err map_or map_or_else ok or or_else transpose unwrap
    unwrap_err unwrap_err_unchecked unwrap_or unwrap_or_default unwrap_or_else unwrap_unchecked`,
  VecDeque: `
    append as_mut_slices as_slices back back_mut binary_search binary_search_by binary_search_by_key capacity clear
    contains drain front front_mut get get_mut insert insert_mut is_empty iter iter_mut len make_contiguous new
    partition_point pop_back pop_back_if pop_front pop_front_if push_back push_back_mut push_front push_front_mut
    range range_mut remove reserve reserve_exact resize resize_with retain retain_mut rotate_left rotate_right
    shrink_to shrink_to_fit split_off swap swap_remove_back swap_remove_front truncate try_reserve try_reserve_exact
    with_capacity`,
  HashMap: `
    capacity clear contains_key drain entry extract_if get get_disjoint_mut get_disjoint_unchecked_mut get_key_value
    get_mut hasher insert into_keys into_values is_empty iter iter_mut keys len new remove remove_entry reserve retain
    shrink_to shrink_to_fit try_reserve values values_mut with_capacity with_capacity_and_hasher with_hasher`,
  HashSet: `
    capacity clear contains difference drain extract_if get hasher insert intersection is_disjoint is_empty is_subset
    is_superset iter len new remove replace reserve retain shrink_to shrink_to_fit symmetric_difference take
    try_reserve union with_capacity with_capacity_and_hasher with_hasher`,
  BTreeMap: `
    append clear contains_key entry extract_if first_entry first_key_value get get_key_value get_mut insert into_keys
    into_values is_empty iter iter_mut keys last_entry last_key_value len new pop_first pop_last range range_mut
    remove remove_entry retain split_off values values_mut`,
  BTreeSet: `
    append clear contains difference extract_if first get insert intersection is_disjoint is_empty is_subset
    is_superset iter last len new pop_first pop_last range remove replace retain split_off symmetric_difference take
    union`,
  BinaryHeap: `
    append as_slice capacity clear drain into_sorted_vec into_vec is_empty iter len new peek peek_mut pop push reserve
    reserve_exact retain shrink_to shrink_to_fit try_reserve try_reserve_exact with_capacity`,
  Ordering: `
    is_eq is_ge is_gt is_le is_lt is_ne reverse then then_with`,
  Range: `
    contains is_empty`,
  RangeInclusive: `
    contains end into_inner is_empty new start`,
  Duration: `
    MAX ZERO abs_diff as_micros as_millis as_nanos as_secs as_secs_f32 as_secs_f64 checked_add checked_div checked_mul
    checked_sub div_duration_f32 div_duration_f64 div_f32 div_f64 from_hours from_micros from_millis from_mins
    from_nanos from_nanos_u128 from_secs from_secs_f32 from_secs_f64 is_zero mul_f32 mul_f64 new saturating_add
    saturating_mul saturating_sub subsec_micros subsec_millis subsec_nanos try_from_secs_f32 try_from_secs_f64`,
  Rc: `
    as_ptr assume_init decrement_strong_count downcast downgrade from_raw get_mut increment_strong_count into_inner
    into_raw make_mut new new_cyclic new_uninit new_uninit_slice new_zeroed new_zeroed_slice pin ptr_eq strong_count
    try_unwrap unwrap_or_clone weak_count`,
  Arc: `
    as_ptr assume_init decrement_strong_count downcast downgrade from_raw get_mut increment_strong_count into_inner
    into_raw make_mut new new_cyclic new_uninit new_uninit_slice new_zeroed new_zeroed_slice pin ptr_eq strong_count
    try_unwrap unwrap_or_clone weak_count`,
  Cell: `
    as_array_of_cells as_ptr as_slice_of_cells from_mut get get_mut into_inner new replace set swap take update`,
  RefCell: `
    as_ptr borrow borrow_mut get_mut into_inner new replace replace_with swap take try_borrow try_borrow_mut
    try_borrow_unguarded`,
};

/** Of `Iterator`, `DoubleEndedIterator` and `ExactSizeIterator`. */
const ITERATOR = `
  all any by_ref chain cloned cmp collect copied count cycle enumerate eq filter filter_map find find_map flat_map
  flatten fold for_each fuse ge gt inspect is_sorted is_sorted_by is_sorted_by_key last le len lt map map_while max
  max_by max_by_key min min_by min_by_key ne next next_back nth nth_back partial_cmp partition peekable position
  product reduce rev rfind rfold rposition scan size_hint skip skip_while step_by sum take take_while try_fold
  try_for_each try_rfold unzip zip`;

/** Of the other traits. */
const TRAITS = `
  add add_assign alloc alloc_zeroed as_mut as_ref bitand bitand_assign bitor bitor_assign bitxor bitxor_assign borrow
  borrow_mut build_hasher bytes cause clamp clone clone_from clone_into consume contains dealloc default deref
  deref_mut description div div_assign downcast downcast_mut downcast_ref drop end_bound eq_ignore_ascii_case extend
  fill_buf finish flush fmt from from_iter from_str hash hash_one hash_slice index index_mut into into_future
  into_iter is is_ascii is_terminal lines make_ascii_lowercase make_ascii_uppercase mul mul_assign neg not poll read
  read_exact read_line read_to_end read_to_string read_until read_vectored realloc rem rem_assign report rewind seek
  seek_relative shl shl_assign shr shr_assign skip_until source split start_bound stream_position sub sub_assign
  to_ascii_lowercase to_ascii_uppercase to_owned to_string try_from try_into type_id wake wake_by_ref write write_all
  write_char write_fmt write_i128 write_i16 write_i32 write_i64 write_i8 write_isize write_str write_u128 write_u16
  write_u32 write_u64 write_u8 write_usize write_vectored`;

const sets = new Map<string, ReadonlySet<string>>();

function lists(names: string, name: string): boolean {
  return memo(sets, names, () => new Set(names.split(/\s+/))).has(name);
}

/** Whether the real type has an inherent item of this name. `undefined` for a type that is not listed. */
export function stdHasInherent(ty: Ty, name: string): boolean | undefined {
  const key = ty.kind !== "adt" ? ty.kind : ty.def.crate.isLibrary ? ty.def.name : "";
  const names = Object.hasOwn(INHERENT, key) ? INHERENT[key] : undefined;
  return names === undefined ? undefined : lists(names, name);
}

export function isStdIteratorMethod(name: string): boolean {
  return lists(ITERATOR, name);
}

export function isStdTraitItem(name: string): boolean {
  return lists(ITERATOR, name) || lists(TRAITS, name);
}
