<?xml version="1.0" encoding="UTF-8"?>
<!-- Commands 1 to 19: blocks, denoms, accounts and money. -->
<sbe:message name="BeginBlock" id="1" description="Opens the next block.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="time" id="2" type="Time"/>
</sbe:message>
<sbe:message name="EndBlock" id="2" description="Matches the block's orders and closes it.">
  <field name="sender" id="1" type="AccountId"/>
</sbe:message>
<sbe:message name="RegisterDenom" id="3" description="Adds a kind of asset, and fixes the places that the ledger keeps of it.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="denom" id="2" type="Text"/>
  <field name="decimals" id="3" type="int64"/>
  <field name="isNative" id="4" type="OptionalBool"/>
</sbe:message>
<sbe:message name="OpenAccount" id="4" description="Opens an account.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="account" id="2" type="Text"/>
</sbe:message>
<sbe:message name="Fund" id="5" description="Credits a wallet from outside, and opens the account if it is new.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="account" id="2" type="Text"/>
  <field name="denom" id="3" type="DenomId"/>
  <field name="amount" id="4" type="Decimal"/>
  <field name="reference" id="5" type="Reference" sinceVersion="1"/>
</sbe:message>
<sbe:message name="PayOut" id="6" description="Debits a wallet for money sent out of the venue.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="account" id="2" type="AccountId"/>
  <field name="denom" id="3" type="DenomId"/>
  <field name="amount" id="4" type="Decimal"/>
  <field name="reference" id="5" type="Reference" sinceVersion="1"/>
</sbe:message>
<sbe:message name="Deposit" id="7" description="Moves money from the sender's wallet to any subaccount.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="subaccount" id="2" type="OptionalSubaccountId"/>
  <field name="denom" id="3" type="DenomId"/>
  <field name="amount" id="4" type="Decimal"/>
</sbe:message>
<sbe:message name="Withdraw" id="8" description="Moves money from a subaccount to its owner's wallet.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="subaccount" id="2" type="SubaccountId"/>
  <field name="denom" id="3" type="DenomId"/>
  <field name="amount" id="4" type="Decimal"/>
</sbe:message>
<sbe:message name="SubaccountTransfer" id="9" description="Moves money between two subaccounts of the sender.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="from" id="2" type="SubaccountId"/>
  <field name="to" id="3" type="SubaccountId"/>
  <field name="denom" id="4" type="DenomId"/>
  <field name="amount" id="5" type="Decimal"/>
</sbe:message>
<sbe:message name="ExternalTransfer" id="10" description="Moves money from a subaccount of the sender to any subaccount.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="from" id="2" type="SubaccountId"/>
  <field name="to" id="3" type="SubaccountId"/>
  <field name="denom" id="4" type="DenomId"/>
  <field name="amount" id="5" type="Decimal"/>
  <field name="reference" id="6" type="Reference" sinceVersion="1"/>
</sbe:message>
<sbe:message name="SuspendAccount" id="11" sinceVersion="1" description="Cancels an account's orders, and refuses its commands until it is resumed.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="account" id="2" type="AccountId"/>
</sbe:message>
<sbe:message name="ResumeAccount" id="12" sinceVersion="1" description="Ends the suspension of an account.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="account" id="2" type="AccountId"/>
</sbe:message>
