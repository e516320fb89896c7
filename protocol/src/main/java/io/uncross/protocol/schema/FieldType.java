package io.uncross.protocol.schema;

/** What a field's bytes mean, as far as checking them and spelling them goes. */
public enum FieldType {
    INTEGER,
    TIME,
    DECIMAL,
    /** UTF-8, padded with zeros. */
    TEXT,
    /** Text that may be left out, but not given empty. */
    REFERENCE,
    /** A digest, written as 0x and hex digits. */
    HASH,
    /** Written as hex digits alone. */
    BYTES,
    BOOLEAN,
    /** One of a fixed set of words. */
    WORD,
    ACCOUNT,
    SUBACCOUNT,
    DENOM,
    MARKET,
    /** The id of the order that a command is about. */
    ORDER
}
