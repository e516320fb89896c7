<?xml version="1.0" encoding="UTF-8"?>
<!-- Commands 20 to 49: orders. In the text form an item inherits subaccount and market from its command. -->
<sbe:message name="CreateSpotLimitOrder" id="20" description="Places a spot limit order.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="order" id="2" type="OrderFields"/>
  &orderOptions;
</sbe:message>
<sbe:message name="CreateSpotMarketOrder" id="21" description="Places a spot market order; its price is its worst price.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="order" id="2" type="OrderFields"/>
  &orderOptions;
</sbe:message>
<sbe:message name="CancelSpotOrder" id="22" description="Cancels a spot limit order.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="order" id="2" type="OrderRefFields"/>
</sbe:message>
<sbe:message name="BatchCreateSpotLimitOrders" id="23" description="Places spot limit orders, which succeed or fail one by one.">
  <field name="sender" id="1" type="AccountId"/>
  <group name="orders" id="2">
    <field name="order" id="3" type="OrderFields"/>
    &orderOptions;
  </group>
</sbe:message>
<sbe:message name="BatchCancelSpotOrders" id="24" description="Cancels spot limit orders, one by one.">
  <field name="sender" id="1" type="AccountId"/>
  <group name="orders" id="2">
    <field name="order" id="3" type="OrderRefFields"/>
  </group>
</sbe:message>
<sbe:message name="CreateDerivativeLimitOrder" id="25" description="Places a limit order in a perpetual or an expiry future.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="order" id="2" type="OrderFields"/>
  <field name="backing" id="3" type="MarginFields"/>
  &orderOptions;
</sbe:message>
<sbe:message name="CreateDerivativeMarketOrder" id="26" description="Places a market order in a perpetual or an expiry future.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="order" id="2" type="OrderFields"/>
  <field name="backing" id="3" type="MarginFields"/>
  &orderOptions;
</sbe:message>
<sbe:message name="CancelDerivativeOrder" id="27" description="Cancels a limit or conditional order in a perpetual or an expiry future.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="order" id="2" type="OrderRefFields"/>
</sbe:message>
<sbe:message name="BatchCreateDerivativeLimitOrders" id="28" description="Places derivative limit orders, which succeed or fail one by one.">
  <field name="sender" id="1" type="AccountId"/>
  <group name="orders" id="2">
    <field name="order" id="3" type="OrderFields"/>
    <field name="backing" id="4" type="MarginFields"/>
    &orderOptions;
  </group>
</sbe:message>
<sbe:message name="BatchCancelDerivativeOrders" id="29" description="Cancels derivative orders, one by one.">
  <field name="sender" id="1" type="AccountId"/>
  <group name="orders" id="2">
    <field name="order" id="3" type="OrderRefFields"/>
  </group>
</sbe:message>
<sbe:message name="BatchUpdateOrders" id="30" description="Cancels and then places limit orders, in spot and derivative markets together.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="subaccount" id="2" type="OptionalSubaccountId"/>
  <group name="spotMarketsToCancelAll" id="3" dimensionType="ListSize">
    <field name="market" id="4" type="MarketId"/>
  </group>
  <group name="derivativeMarketsToCancelAll" id="5" dimensionType="ListSize">
    <field name="market" id="6" type="MarketId"/>
  </group>
  <group name="spotOrdersToCancel" id="7">
    <field name="order" id="8" type="OrderRefFields"/>
  </group>
  <group name="derivativeOrdersToCancel" id="9">
    <field name="order" id="10" type="OrderRefFields"/>
  </group>
  <group name="spotOrdersToCreate" id="11">
    <field name="order" id="12" type="OrderFields"/>
    &orderOptions;
  </group>
  <group name="derivativeOrdersToCreate" id="13">
    <field name="order" id="14" type="OrderFields"/>
    <field name="backing" id="15" type="MarginFields"/>
    &orderOptions;
  </group>
</sbe:message>
<sbe:message name="ReplaceOrder" id="31" description="Cancels a limit order and places it again at another price or size, or changes nothing.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="order" id="2" type="OrderRefFields"/>
  <field name="price" id="3" type="Decimal"/>
  <field name="quantity" id="4" type="OptionalDecimal"/>
  <field name="margin" id="5" type="OptionalDecimal"/>
</sbe:message>
<sbe:message name="CreateBinaryOptionsLimitOrder" id="32" description="Places a limit order in a binary option.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="order" id="2" type="OrderFields"/>
  <field name="backing" id="3" type="MarginFields"/>
  &orderOptions;
</sbe:message>
<sbe:message name="CreateBinaryOptionsMarketOrder" id="33" description="Places a market order in a binary option.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="order" id="2" type="OrderFields"/>
  <field name="backing" id="3" type="MarginFields"/>
  &orderOptions;
</sbe:message>
<sbe:message name="CancelBinaryOptionsOrder" id="34" description="Cancels a limit order in a binary option.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="order" id="2" type="OrderRefFields"/>
</sbe:message>
<sbe:message name="CancelAllOrders" id="35" description="Cancels every limit and conditional order of the sender, in all subaccounts and markets.">
  <field name="sender" id="1" type="AccountId"/>
</sbe:message>
<sbe:message name="ReduceOrder" id="36" sinceVersion="1" description="Takes a quantity off a limit or conditional order, which keeps its id and its turn.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="order" id="2" type="OrderRefFields"/>
  <field name="quantity" id="3" type="Decimal"/>
</sbe:message>
<sbe:message name="MassCancel" id="37" sinceVersion="1" description="Cancels every limit and conditional order that fits all the fields given.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="account" id="2" type="OptionalAccountId"/>
  <field name="subaccount" id="3" type="OptionalSubaccountId"/>
  <field name="market" id="4" type="OptionalMarketId"/>
  <field name="side" id="5" type="OptionalSide"/>
</sbe:message>
<sbe:message name="CancelAllAfter" id="38" sinceVersion="1" description="Sets the timer that cancels the sender's orders, or with 0 removes it.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="seconds" id="2" type="Decimal"/>
</sbe:message>
