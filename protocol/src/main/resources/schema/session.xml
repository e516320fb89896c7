<?xml version="1.0" encoding="UTF-8"?>
<!-- Messages 250 to 299 run a connection between a client and a node. They never reach the engine. See docs/protocol.md. -->
<types>
  <type name="ExchangeKey" primitiveType="uint8" length="32" description="An X25519 public key, as RFC 7748 encodes it, made for one connection."/>
  <type name="Signature" primitiveType="uint8" length="64" description="An Ed25519 signature."/>
  <enum name="GoodbyeReason" encodingType="uint8" description="Why a connection ends. Below 64 a client should try again; from 64 on that is of no use.">
    <validValue name="NOT_LEADER">0</validValue>
    <validValue name="SHUTTING_DOWN">1</validValue>
    <validValue name="SILENT">2</validValue>
    <validValue name="TOO_SLOW">3</validValue>
    <validValue name="BATCH_MISSING">4</validValue>
    <validValue name="TOO_MANY_SESSIONS">5</validValue>
    <validValue name="BUSY">6</validValue>
    <validValue name="LOGOUT">64</validValue>
    <validValue name="BAD_SIGNATURE">65</validValue>
    <validValue name="UNKNOWN_KEY">66</validValue>
    <validValue name="REVOKED_KEY">67</validValue>
    <validValue name="UNKNOWN_STREAM">68</validValue>
    <validValue name="REPLACED">69</validValue>
    <validValue name="HISTORY_UNAVAILABLE">70</validValue>
    <validValue name="MESSAGE_TOO_LONG">71</validValue>
    <validValue name="PROTOCOL_ERROR">72</validValue>
    <validValue name="ENDED_BY_OPERATOR" sinceVersion="1" description="Older sessions get UNKNOWN_STREAM.">73</validValue>
    <validValue name="ENCRYPTION_REQUIRED" sinceVersion="1" description="Older sessions get PROTOCOL_ERROR.">74</validValue>
  </enum>
  <enum name="ReportsStatus" encodingType="uint8" description="How a page of past reports ends.">
    <validValue name="MORE">0</validValue>
    <validValue name="COMPLETE">1</validValue>
    <validValue name="NOT_IN_JOURNAL">2</validValue>
    <validValue name="TOO_FAR_BACK">3</validValue>
    <validValue name="UNKNOWN_POSITION">4</validValue>
    <validValue name="MEMORY_LOW">5</validValue>
    <validValue name="UNAUTHORIZED">6</validValue>
  </enum>
</types>
<sbe:message name="Challenge" id="250" description="The node's first message. Its key is new, so no earlier signature fits it.">
  <field name="exchangeKey" id="1" type="ExchangeKey"/>
</sbe:message>
<sbe:message name="Logon" id="251" description="Says who the client is: after NodeHello, or with no encryption after Challenge. A public key of zeros asks for market data alone.">
  <field name="signature" id="1" type="Signature"/>
  <field name="exchangeKey" id="2" type="ExchangeKey"/>
  <field name="publicKey" id="3" type="PublicKey"/>
  <field name="stream" id="4" type="int64" description="Chosen at random by the client; not 0."/>
  <field name="position" id="5" type="int64" description="-1 for a new stream; to resume one, the last sequence seen."/>
  <field name="cancelOnDisconnect" id="6" type="Bool"/>
  <field name="allAccounts" id="7" type="Bool" description="Gives the operator the reports of every account. It does nothing for a trader."/>
  <field name="schemaVersion" id="8" type="uint16" sinceVersion="1" description="The newest version that the client speaks."/>
  <field name="holder" id="9" type="int64" sinceVersion="1" description="Chosen at random by each program that uses the stream, and kept over its reconnections; not 0."/>
  <field name="takesOver" id="10" type="Bool" sinceVersion="1" description="Whether this holder resumes another's stream, and has not had CaughtUp yet."/>
  <field name="fallback" id="11" type="Bool" sinceVersion="1" description="Whether this logon is unencrypted only because a ClientHello was refused. A node that can encrypt refuses it."/>
</sbe:message>
<sbe:message name="Welcome" id="252" description="The logon is accepted. The reports that the client missed follow, then CaughtUp.">
  <field name="account" id="1" type="AccountId"/>
  <field name="scope" id="2" type="KeyScope"/>
  <field name="position" id="3" type="int64" description="The reports that follow have greater sequences."/>
  <field name="lastNumber" id="4" type="int64" description="The last command of the stream that the engine has answered."/>
  <field name="schemaVersion" id="5" type="uint16" sinceVersion="1" description="The newest version that the node speaks."/>
</sbe:message>
<sbe:message name="CaughtUp" id="253" description="Reports are live from here on, and the client may send."/>
<sbe:message name="Heartbeat" id="254" description="The sender is alive.">
  <field name="position" id="1" type="int64" description="From a node: every report up to this sequence has been sent. Else 0."/>
</sbe:message>
<sbe:message name="Goodbye" id="255" description="The last message of a connection.">
  <field name="reason" id="1" type="GoodbyeReason"/>
</sbe:message>
<sbe:message name="NextRequest" id="256" description="Numbers the next command or query. Those after it count up by one.">
  <field name="number" id="1" type="int64"/>
</sbe:message>
<sbe:message name="ReportsEnd" id="257" description="The events before it are all that one input had for this session.">
  <field name="position" id="1" type="int64" description="The sequence of the input in the journal; 0 for a query."/>
  <field name="number" id="2" type="int64" description="The request that they answer; 0 if the input was another's."/>
</sbe:message>
<sbe:message name="Subscribe" id="258" description="Asks for a snapshot of a market and for its updates. Sent again, it brings a new snapshot.">
  <field name="subscription" id="1" type="uint16" description="Chosen by the client, from 0 to 1023."/>
  <field name="ticker" id="2" type="Text"/>
</sbe:message>
<sbe:message name="Unsubscribe" id="259" description="Ends a subscription.">
  <field name="subscription" id="1" type="uint16"/>
</sbe:message>
<sbe:message name="MarketDataEnd" id="260" description="The events before it are one snapshot or update of a market.">
  <field name="subscription" id="1" type="uint16"/>
  <field name="snapshot" id="2" type="Bool"/>
  <field name="sequence" id="3" type="int64" description="Counts the market's updates. A snapshot has that of the last update that it includes."/>
  <field name="height" id="4" type="int64"/>
  <field name="time" id="5" type="Time"/>
</sbe:message>
<sbe:message name="MarketDataGap" id="261" description="The subscriber was too slow, and gets no more updates until it subscribes again.">
  <field name="subscription" id="1" type="uint16"/>
</sbe:message>
<sbe:message name="UnknownMarket" id="262" description="No market has the ticker of a subscription.">
  <field name="subscription" id="1" type="uint16"/>
</sbe:message>
<sbe:message name="ClientHello" id="263" sinceVersion="1" description="The client's answer to Challenge, which asks for encryption.">
  <field name="exchangeKey" id="1" type="ExchangeKey"/>
</sbe:message>
<sbe:message name="NodeHello" id="264" sinceVersion="1" description="The node's own key, and its signature of the handshake. All that follows is encrypted.">
  <field name="nodeKey" id="1" type="PublicKey"/>
  <field name="signature" id="2" type="Signature"/>
</sbe:message>
<sbe:message name="ReportsSince" id="265" sinceVersion="1" description="Asks for a page of the account's past reports. The next may be sent after the ReportsPageEnd.">
  <field name="position" id="1" type="int64" description="Only reports after this sequence; 0 for all."/>
  <field name="time" id="2" type="Time" description="Only reports of blocks from this time on; 0 for all."/>
</sbe:message>
<sbe:message name="PastReportsEnd" id="266" sinceVersion="1" description="The events before it are all that one past command had for the account.">
  <field name="position" id="1" type="int64" description="The sequence of the command in the journal."/>
</sbe:message>
<sbe:message name="ReportsPageEnd" id="267" sinceVersion="1" description="Ends the answer to ReportsSince.">
  <field name="status" id="1" type="ReportsStatus"/>
  <field name="position" id="2" type="int64" description="With MORE and COMPLETE, how far the reports have come. With UNKNOWN_POSITION, the journal's end. Else the earliest position to ask from, or -1."/>
</sbe:message>
<sbe:message name="WatchMarkets" id="271" sinceVersion="1" description="Asks for a MarketListed of every ticker, and of each market that is launched later. It counts once on a connection."/>
<sbe:message name="MarketListed" id="272" sinceVersion="1" description="The market that a ticker now means.">
  <field name="market" id="1" type="MarketId"/>
  <field name="ticker" id="2" type="Text"/>
</sbe:message>
<sbe:message name="MarketListEnd" id="273" sinceVersion="1" description="Every ticker that existed at WatchMarkets has been listed."/>
