<?xml version="1.0" encoding="UTF-8"?>
<!--
  Every message of Uncross: the same bytes on the wire, in the rings and in the journal.

  Template ids: commands 1-199, queries 200-249, session messages 250-299, events 300-399, rows 400-449.
  A command or query starts with its sender. In the text form a group is a list of objects, unless its dimensionType
  is ListSize (a list of values), MapSize (keyed by the first field) or OptionalSize (one object or none).

  Whatever is added has the schema's version as its sinceVersion. A released message only ever gains fields of fixed
  size, at the end of its block or of a group's item; in a request they are optional. A new value of a released enum
  names its stand-in, in the description "Older sessions get VALUE."
-->
<!DOCTYPE sbe:messageSchema [
  <!ENTITY types SYSTEM "types.xml">
  <!ENTITY accounts SYSTEM "accounts.xml">
  <!ENTITY orderOptions SYSTEM "order-options.xml">
  <!ENTITY orders SYSTEM "orders.xml">
  <!ENTITY governance SYSTEM "governance.xml">
  <!ENTITY risk SYSTEM "risk.xml">
  <!ENTITY incentives SYSTEM "incentives.xml">
  <!ENTITY access SYSTEM "access.xml">
  <!ENTITY queries SYSTEM "queries.xml">
  <!ENTITY session SYSTEM "session.xml">
  <!ENTITY events SYSTEM "events.xml">
  <!ENTITY rows SYSTEM "rows.xml">
]>
<sbe:messageSchema xmlns:sbe="http://fixprotocol.io/2016/sbe"
                   package="io.uncross.protocol.sbe" id="1" version="1" byteOrder="littleEndian"
                   description="The commands, queries and events of Uncross.">
  &types;
  &accounts;
  &orders;
  &governance;
  &risk;
  &incentives;
  &access;
  &queries;
  &session;
  &events;
  &rows;
</sbe:messageSchema>
