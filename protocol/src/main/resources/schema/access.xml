<?xml version="1.0" encoding="UTF-8"?>
<!-- Who may send what. Commands 130 to 149, queries 220 to 229, events 380 to 399. -->
<types>
  <enum name="RequestFault" encodingType="uint8" description="Why a gateway turned a request away.">
    <validValue name="MALFORMED">0</validValue>
    <validValue name="TOO_LARGE">1</validValue>
    <validValue name="TOO_FAST">2</validValue>
    <validValue name="BLOCK_BOUNDARY">3</validValue>
    <validValue name="GATEWAY_ONLY">4</validValue>
    <validValue name="MEMORY_LOW" sinceVersion="1" description="Older sessions get TOO_LARGE.">5</validValue>
    <validValue name="DISK_LOW" sinceVersion="1" description="Older sessions get TOO_LARGE.">6</validValue>
  </enum>
</types>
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
<sbe:message name="OpenStream" id="132" description="A session of a key has logged on. Only a gateway sends this and the next four.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="stream" id="2" type="int64"/>
  <field name="publicKey" id="3" type="PublicKey"/>
  <field name="resume" id="4" type="Bool"/>
  <field name="cancelOnDisconnect" id="5" type="Bool"/>
  <field name="position" id="6" type="OptionalInteger" sinceVersion="1" description="The last sequence that the client has seen."/>
</sbe:message>
<sbe:message name="CloseStream" id="133" description="A session is gone. Unless it logged out, it may resume its stream.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="stream" id="2" type="int64"/>
  <field name="logout" id="3" type="Bool"/>
</sbe:message>
<sbe:message name="SuspendStreams" id="134" sinceVersion="1" description="The node has started again, or another member leads. No session has seen more than this position.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="position" id="2" type="int64"/>
</sbe:message>
<sbe:message name="RefusedRequest" id="148" description="Stands for a request that the gateway turned away, so that its answer keeps its place and can be replayed.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="stream" id="2" type="int64"/>
  <field name="number" id="3" type="int64"/>
  <field name="fault" id="4" type="RequestFault"/>
</sbe:message>
<sbe:message name="Request" id="149" description="A session's command. The sender is the account of the session's key.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="stream" id="2" type="int64"/>
  <field name="number" id="3" type="int64"/>
  <data name="command" id="4" type="Nested"/>
</sbe:message>
<sbe:message name="Query" id="220" description="A session's query, laid out as a Request.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="stream" id="2" type="int64"/>
  <field name="number" id="3" type="int64"/>
  <data name="query" id="4" type="Nested"/>
</sbe:message>
<sbe:message name="ListKeys" id="221" description="Reports keys, and the streams that have a session.">
  <field name="sender" id="1" type="AccountId"/>
</sbe:message>
<sbe:message name="ShowBookPage" id="222" sinceVersion="1" description="Reports a part of what ShowBook does. Only a gateway sends it.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="market" id="2" type="MarketId"/>
  <field name="afterRank" id="3" type="int64" description="A bid's rank is minus the mantissa of its price, and an ask's is that mantissa."/>
  <field name="maxLevels" id="4" type="int32"/>
</sbe:message>
<sbe:message name="KeyUpdate" id="380" description="A key as it now is.">
  <field name="account" id="1" type="AccountId"/>
  <field name="publicKey" id="2" type="PublicKey"/>
  <field name="scope" id="3" type="KeyScope"/>
  <field name="revoked" id="4" type="Bool"/>
</sbe:message>
<sbe:message name="StreamOpened" id="381" description="A stream has a session.">
  <field name="stream" id="1" type="int64"/>
  <field name="publicKey" id="2" type="PublicKey"/>
  <field name="lastNumber" id="3" type="int64"/>
</sbe:message>
<sbe:message name="RequestRepeated" id="382" description="The request was answered before, and is not applied again."/>
