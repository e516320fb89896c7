<?xml version="1.0" encoding="UTF-8"?>
<!-- Commands 80 to 109: oracles, margin, insurance and liquidation. A fund is named by its ticker, since it comes before its market. -->
<sbe:message name="GrantPriceFeeder" id="80" description="Lets an account relay a feed, and makes the feed if it is new.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="base" id="2" type="Text"/>
  <field name="quote" id="3" type="Text"/>
  <field name="relayer" id="4" type="AccountId"/>
</sbe:message>
<sbe:message name="RevokePriceFeeder" id="81" description="Takes a relayer off a feed.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="base" id="2" type="Text"/>
  <field name="quote" id="3" type="Text"/>
  <field name="relayer" id="4" type="AccountId"/>
</sbe:message>
<sbe:message name="RelayPrice" id="82" description="Sets the price of a feed, and so the mark price of its markets.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="base" id="2" type="Text"/>
  <field name="quote" id="3" type="Text"/>
  <field name="price" id="4" type="Decimal"/>
</sbe:message>
<sbe:message name="GrantProvider" id="83" description="Lets an account relay for a provider, and makes the provider if it is new.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="provider" id="2" type="Text"/>
  <field name="relayer" id="3" type="AccountId"/>
</sbe:message>
<sbe:message name="RelayProviderPrice" id="84" description="Sets a provider's price for a symbol.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="provider" id="2" type="Text"/>
  <field name="symbol" id="3" type="Text"/>
  <field name="price" id="4" type="Decimal"/>
</sbe:message>
<sbe:message name="IncreasePositionMargin" id="85" description="Moves money from a balance into a position.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="from" id="2" type="SubaccountId"/>
  <field name="to" id="3" type="SubaccountId"/>
  <field name="market" id="4" type="MarketId"/>
  <field name="amount" id="5" type="Decimal"/>
</sbe:message>
<sbe:message name="DecreasePositionMargin" id="86" description="Moves money from a position into a balance.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="from" id="2" type="SubaccountId"/>
  <field name="to" id="3" type="SubaccountId"/>
  <field name="market" id="4" type="MarketId"/>
  <field name="amount" id="5" type="Decimal"/>
</sbe:message>
<sbe:message name="CreateInsuranceFund" id="87" description="Makes the fund that a perpetual or an expiry future needs for its launch.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="contract" id="2" type="ContractFields"/>
  <field name="expiry" id="3" type="OptionalTime"/>
  <field name="amount" id="4" type="Decimal"/>
</sbe:message>
<sbe:message name="Underwrite" id="88" description="Buys shares of an insurance fund.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="market" id="2" type="Text"/>
  <field name="denom" id="3" type="DenomId"/>
  <field name="amount" id="4" type="Decimal"/>
</sbe:message>
<sbe:message name="RequestRedemption" id="89" description="Gives notice to sell shares of an insurance fund.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="market" id="2" type="Text"/>
  <field name="shares" id="3" type="Decimal"/>
</sbe:message>
<sbe:message name="LiquidatePosition" id="90" description="Closes a position that is past its liquidation price, with or without an order of the sender.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="subaccount" id="2" type="SubaccountId"/>
  <field name="market" id="3" type="MarketId"/>
  <group name="order" id="4" dimensionType="OptionalSize">
    <field name="order" id="5" type="OrderFields"/>
    <field name="backing" id="6" type="MarginFields"/>
    &orderOptions;
  </group>
</sbe:message>
<sbe:message name="EmergencySettleMarket" id="91" description="Halts a market because of a position whose loss cannot be covered.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="subaccount" id="2" type="SubaccountId"/>
  <field name="market" id="3" type="MarketId"/>
</sbe:message>
<sbe:message name="SetFeedLimits" id="92" sinceVersion="1" description="Has a feed hold a price that moves too far, until a later one confirms it.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="base" id="2" type="Text"/>
  <field name="quote" id="3" type="Text"/>
  <field name="maxMove" id="4" type="Decimal"/>
  <field name="confirmSeconds" id="5" type="OptionalInteger"/>
</sbe:message>
<sbe:message name="SetMarginMode" id="93" sinceVersion="1" description="Makes a subaccount cross, so that its balance stands behind all its positions, or isolated again.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="subaccount" id="2" type="SubaccountId"/>
  <field name="mode" id="3" type="MarginMode"/>
</sbe:message>
