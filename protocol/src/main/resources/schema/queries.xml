<?xml version="1.0" encoding="UTF-8"?>
<!-- Queries 200 to 219. They change nothing and are not journaled. The operator sees every account, anyone else their own. -->
<sbe:message name="State" id="200" description="Reports the whole state that the sender may see.">
  <field name="sender" id="1" type="AccountId"/>
</sbe:message>
<sbe:message name="ListNames" id="201" description="Reports the denoms, the markets and the accounts.">
  <field name="sender" id="1" type="AccountId"/>
</sbe:message>
<sbe:message name="FindAccount" id="202" description="Reports the id of an account.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="account" id="2" type="Text"/>
</sbe:message>
<sbe:message name="ListBalances" id="203" description="Reports wallets, stakes and balances.">
  <field name="sender" id="1" type="AccountId"/>
</sbe:message>
<sbe:message name="ListOrders" id="204" description="Reports live orders, after the accounts that they name.">
  <field name="sender" id="1" type="AccountId"/>
</sbe:message>
<sbe:message name="ListPositions" id="205" description="Reports positions.">
  <field name="sender" id="1" type="AccountId"/>
</sbe:message>
<sbe:message name="ShowBook" id="206" description="Reports the levels of a book as the last block left it, best first.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="market" id="2" type="MarketId"/>
</sbe:message>
<sbe:message name="RequireRulesVersion" id="207" sinceVersion="1" description="Is accepted only under these rules. At the start of a file, it gives them to a new exchange.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="rulesVersion" id="2" type="int64"/>
</sbe:message>
<sbe:message name="ListPositionsAtRisk" id="208" sinceVersion="1" description="Reports to the operator the positions that are nearest to liquidation, nearest first.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="count" id="2" type="OptionalInteger"/>
</sbe:message>
<sbe:message name="ListPools" id="213" sinceVersion="1" description="Reports the cross subaccounts, and the figures of each of their pools that has a position or an order.">
  <field name="sender" id="1" type="AccountId"/>
</sbe:message>
