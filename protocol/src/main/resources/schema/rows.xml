<?xml version="1.0" encoding="UTF-8"?>
<!-- Messages 400 to 449 only inform. They are no part of the event digest, so a release may reword or extend them. -->
<sbe:message name="Explanation" id="400" description="Comes just before a Refused or a failed ItemResult: the field at fault, the rule, and the bound if the rule has one.">
  <field name="list" id="1" type="ItemList"/>
  <field name="index" id="2" type="uint16"/>
  <field name="bound" id="3" type="OptionalDecimal"/>
  <data name="field" id="4" type="VarText"/>
  <data name="rule" id="5" type="VarText"/>
</sbe:message>
<sbe:message name="BlockRow" id="401" description="The latest block.">
  <field name="height" id="1" type="int64"/>
  <field name="time" id="2" type="Time"/>
  <field name="open" id="3" type="Bool"/>
  <field name="rulesVersion" id="4" type="int64"/>
</sbe:message>
<sbe:message name="OrderRow" id="402" description="A live order.">
  <field name="order" id="1" type="LiveOrderFields"/>
  <field name="hold" id="2" type="Decimal"/>
  <field name="expirationBlock" id="3" type="int64"/>
  &orderOptions;
  <field name="worstPrice" id="10" type="OptionalDecimal" sinceVersion="1" description="Of a market order whose price, which stays as sent, the price band has cut back."/>
</sbe:message>
<sbe:message name="SharesRow" id="403" description="An account's unlocked shares of an insurance fund.">
  <field name="fund" id="1" type="int32"/>
  <field name="account" id="2" type="AccountId"/>
  <field name="shares" id="3" type="Decimal"/>
</sbe:message>
<sbe:message name="ActivityRow" id="404" description="An account's activity in a fee-discount bucket. Buckets come oldest first.">
  <field name="start" id="1" type="Time"/>
  <field name="account" id="2" type="AccountId"/>
  <field name="activity" id="3" type="Decimal"/>
</sbe:message>
<sbe:message name="TierRow" id="405" description="An account's cached discount tier.">
  <field name="account" id="1" type="AccountId"/>
  <field name="tier" id="2" type="int32"/>
  <field name="ttl" id="3" type="Time"/>
</sbe:message>
<sbe:message name="PointsRow" id="406" description="An account's reward points, in the vesting pool with this end, or with no end not yet in a pool.">
  <field name="end" id="1" type="OptionalTime"/>
  <field name="account" id="2" type="AccountId"/>
  <field name="points" id="3" type="Decimal"/>
</sbe:message>
<sbe:message name="StaleRow" id="407" sinceVersion="1" description="A market whose price is stale.">
  <field name="market" id="1" type="MarketId"/>
  <field name="reason" id="2" type="StaleReason"/>
</sbe:message>
<sbe:message name="FeedLimitsRow" id="408" sinceVersion="1" description="The limits of a feed that has some, and whether it holds a price.">
  <field name="base" id="1" type="Text"/>
  <field name="quote" id="2" type="Text"/>
  <field name="maxMove" id="3" type="Decimal"/>
  <field name="confirmSeconds" id="4" type="int64"/>
  <field name="held" id="5" type="Bool"/>
</sbe:message>
<sbe:message name="ProposalTextRow" id="409" sinceVersion="1" description="What the proposer said of a pending proposal.">
  <field name="proposalId" id="1" type="int64"/>
  <field name="title" id="2" type="OptionalTitle"/>
  <field name="description" id="3" type="OptionalDescription"/>
</sbe:message>
<sbe:message name="ParameterRow" id="426" sinceVersion="1" description="A parameter. Its value is in the one field that suits its kind.">
  <field name="name" id="1" type="Text"/>
  <field name="number" id="2" type="OptionalDecimal"/>
  <field name="on" id="3" type="OptionalBool"/>
  <field name="access" id="4" type="AccessLevel"/>
</sbe:message>
<sbe:message name="PoolRow" id="418" sinceVersion="1" description="The figures of a cross pool at the mark prices. Its equity and its free margin may be negative.">
  <field name="subaccount" id="1" type="SubaccountId"/>
  <field name="denom" id="2" type="DenomId"/>
  <field name="equity" id="3" type="Decimal"/>
  <field name="maintenance" id="4" type="Decimal"/>
  <field name="requirement" id="5" type="Decimal"/>
  <field name="free" id="6" type="Decimal"/>
  <field name="profit" id="7" type="Decimal"/>
  <field name="stale" id="8" type="Bool"/>
</sbe:message>
