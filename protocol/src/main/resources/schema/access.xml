<?xml version="1.0" encoding="UTF-8"?>
<!-- Who may send what. Commands 130 to 149, queries 220 to 229, events 380 to 399. -->
<sbe:message name="RegisterKey" id="130" description="Lets a key act for an account.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="account" id="2" type="AccountId"/>
  <field name="publicKey" id="3" type="PublicKey"/>
  <field name="scope" id="4" type="KeyScope"/>
</sbe:message>
<sbe:message name="RevokeKey" id="131" description="Takes a key off an account, and ends its sessions.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="account" id="2" type="AccountId"/>
  <field name="publicKey" id="3" type="PublicKey"/>
</sbe:message>
