<?xml version="1.0" encoding="UTF-8"?>
<!-- Events 300 to 399: what commands cause. Queries answer with the same messages, and with those of rows.xml. -->
<sbe:message name="Accepted" id="300" description="Ends the events of a command or query that succeeded."/>
<sbe:message name="Refused" id="301" description="Ends the events of a command or query that changed nothing.">
  <field name="error" id="1" type="ErrorCode"/>
</sbe:message>
<sbe:message name="ItemResult" id="302" description="Ends the events of one item of a batch. The error is NONE if it succeeded.">
  <field name="list" id="1" type="ItemList"/>
  <field name="index" id="2" type="uint16"/>
  <field name="error" id="3" type="ErrorCode"/>
  <field name="orderId" id="4" type="int64"/>
</sbe:message>
<sbe:message name="BlockBegan" id="303" description="A block is open.">
  <field name="height" id="1" type="int64"/>
  <field name="time" id="2" type="Time"/>
</sbe:message>
<sbe:message name="BlockEnded" id="304" description="The last event of a block, but for the answer to end_block.">
  <field name="height" id="1" type="int64"/>
  <field name="time" id="2" type="Time"/>
</sbe:message>
<sbe:message name="DenomRegistered" id="305" description="A denom and its id.">
  <field name="id" id="1" type="int32"/>
  <field name="denom" id="2" type="Text"/>
  <field name="decimals" id="3" type="uint8"/>
  <field name="isNative" id="4" type="Bool"/>
</sbe:message>
<sbe:message name="AccountOpened" id="306" description="An account and its id.">
  <field name="id" id="1" type="int32"/>
  <field name="account" id="2" type="Text"/>
</sbe:message>
<sbe:message name="MarketUpdate" id="307" description="A market as it now is, at launch and after each change. What its kind lacks is absent.">
  <field name="id" id="1" type="int32"/>
  <field name="ticker" id="2" type="Text"/>
  <field name="hash" id="3" type="Hash"/>
  <field name="kind" id="4" type="MarketKind"/>
  <field name="status" id="5" type="MarketStatus"/>
  <field name="baseDenom" id="6" type="OptionalText"/>
  <field name="quoteDenom" id="7" type="Text"/>
  <field name="oracleBase" id="8" type="OptionalText"/>
  <field name="oracleQuote" id="9" type="OptionalText"/>
  <field name="makerFeeRate" id="10" type="Decimal"/>
  <field name="takerFeeRate" id="11" type="Decimal"/>
  <field name="relayerFeeShareRate" id="12" type="Decimal"/>
  <field name="minPriceTickSize" id="13" type="Decimal"/>
  <field name="minQuantityTickSize" id="14" type="Decimal"/>
  <field name="minNotional" id="15" type="Decimal"/>
  <field name="initialMarginRatio" id="16" type="OptionalDecimal"/>
  <field name="maintenanceMarginRatio" id="17" type="OptionalDecimal"/>
  <field name="reduceMarginRatio" id="18" type="OptionalDecimal"/>
  <field name="hourlyInterestRate" id="19" type="OptionalDecimal"/>
  <field name="hourlyFundingRateCap" id="20" type="OptionalDecimal"/>
  <field name="expiry" id="21" type="OptionalTime"/>
  <field name="settlementTime" id="22" type="OptionalTime"/>
  <field name="maxPriceAge" id="23" type="OptionalInteger" sinceVersion="1"/>
  <field name="fundingImpactNotional" id="24" type="OptionalDecimal" sinceVersion="1"/>
  <field name="crossMargin" id="25" type="OptionalBool" sinceVersion="1"/>
  <field name="autoLiquidation" id="26" type="OptionalBool" sinceVersion="1"/>
  <field name="autoDeleverage" id="27" type="OptionalBool" sinceVersion="1"/>
  <field name="liquidationFeeRate" id="28" type="OptionalDecimal" sinceVersion="1"/>
  <field name="tradingMode" id="29" type="TradingMode" sinceVersion="1"/>
  <field name="until" id="30" type="OptionalTime" sinceVersion="1"/>
  <field name="priceBand" id="31" type="OptionalDecimal" sinceVersion="1"/>
  <field name="referencePrice" id="32" type="OptionalDecimal" sinceVersion="1"/>
  <field name="maxOrderQuantity" id="33" type="OptionalDecimal" sinceVersion="1"/>
  <field name="maxOrderNotional" id="34" type="OptionalDecimal" sinceVersion="1"/>
  <field name="maxPosition" id="35" type="OptionalDecimal" sinceVersion="1"/>
  <field name="maxOpenInterest" id="36" type="OptionalDecimal" sinceVersion="1"/>
</sbe:message>
<sbe:message name="Posting" id="308" description="One side of a move of money, signed. Each move has two. With the fills they explain every change of a total.">
  <field name="reason" id="1" type="PostingReason"/>
  <field name="at" id="2" type="PlaceFields"/>
  <field name="counterPlace" id="3" type="Place"/>
  <field name="counterOwner" id="4" type="int32"/>
  <field name="counterNumber" id="5" type="uint32"/>
  <field name="denom" id="6" type="DenomId"/>
  <field name="amount" id="7" type="Decimal"/>
  <field name="reference" id="8" type="Reference" sinceVersion="1"/>
</sbe:message>
<sbe:message name="BalanceUpdate" id="309" description="The money in a place. A block publishes each changed wallet, stake and subaccount balance once.">
  <field name="at" id="1" type="PlaceFields"/>
  <field name="denom" id="2" type="DenomId"/>
  <field name="available" id="3" type="Decimal"/>
  <field name="total" id="4" type="Decimal"/>
</sbe:message>
<sbe:message name="OrderAccepted" id="310" description="An order is live, or if atomic is about to trade. Unless replaced_id is 0, that order is gone and this one takes its place.">
  <field name="order" id="1" type="LiveOrderFields"/>
  <field name="replacedId" id="2" type="int64"/>
  &orderOptions;
  <field name="worstPrice" id="10" type="OptionalDecimal" sinceVersion="1" description="Of a market order whose price, which stays as sent, the price band has cut back."/>
</sbe:message>
<sbe:message name="OrderRested" id="311" description="What is left of an order has joined the book.">
  <field name="orderId" id="1" type="int64"/>
  <field name="unfilled" id="2" type="Decimal"/>
</sbe:message>
<sbe:message name="OrderCancelled" id="312" description="An order is gone with something unfilled.">
  <field name="orderId" id="1" type="int64"/>
  <field name="subaccount" id="2" type="SubaccountId"/>
  <field name="market" id="3" type="MarketId"/>
  <field name="reason" id="4" type="CancelReason"/>
  <field name="unfilled" id="5" type="Decimal"/>
  <field name="cid" id="6" type="Cid"/>
</sbe:message>
<sbe:message name="OrderTriggered" id="313" description="A conditional order is gone. It became the order just accepted, or failed with the error.">
  <field name="orderId" id="1" type="int64"/>
  <field name="subaccount" id="2" type="SubaccountId"/>
  <field name="market" id="3" type="MarketId"/>
  <field name="newOrderId" id="4" type="int64"/>
  <field name="error" id="5" type="ErrorCode"/>
  <field name="cid" id="6" type="Cid"/>
</sbe:message>
<sbe:message name="Fill" id="314" description="An order's trade in one round. The quote total changed by quote_change, and in spot the base total by the quantity. The recipient's subaccount 0 got recipient_fee.">
  <field name="orderId" id="1" type="int64"/>
  <field name="subaccount" id="2" type="SubaccountId"/>
  <field name="market" id="3" type="MarketId"/>
  <field name="side" id="4" type="Side"/>
  <field name="role" id="5" type="FillRole"/>
  <field name="price" id="6" type="Decimal"/>
  <field name="quantity" id="7" type="Decimal"/>
  <field name="unfilled" id="8" type="Decimal"/>
  <field name="fee" id="9" type="Decimal"/>
  <field name="quoteChange" id="10" type="Decimal"/>
  <field name="feeRecipient" id="11" type="AccountId"/>
  <field name="recipientFee" id="12" type="Decimal"/>
  <field name="cid" id="13" type="Cid"/>
  <field name="block" id="14" type="int64" sinceVersion="1"/>
  <field name="index" id="15" type="int32" sinceVersion="1" description="How many fills the block had before this one. BLOCK-INDEX is the fill's id."/>
  <field name="time" id="16" type="Time" sinceVersion="1"/>
</sbe:message>
<sbe:message name="PositionUpdate" id="315" description="A position, once in each block that changed it. Quantity 0 means that it is closed.">
  <field name="subaccount" id="1" type="SubaccountId"/>
  <field name="market" id="2" type="MarketId"/>
  <field name="side" id="3" type="Side"/>
  <field name="quantity" id="4" type="Decimal"/>
  <field name="entryPrice" id="5" type="Decimal"/>
  <field name="margin" id="6" type="Decimal"/>
  <field name="markPrice" id="7" type="OptionalDecimal" sinceVersion="1" description="This and the fields after it are only in the answer to a query."/>
  <field name="unrealisedProfit" id="8" type="OptionalDecimal" sinceVersion="1" description="The profit of closing at the mark price, before fees and funding."/>
  <field name="fundingOwed" id="9" type="OptionalDecimal" sinceVersion="1" description="Funding that is not yet taken from the margin. It is negative if the position is owed some."/>
  <field name="marginRatio" id="10" type="OptionalDecimal" sinceVersion="1" description="What the position is worth, over its notional at the mark price."/>
  <field name="liquidationPrice" id="11" type="OptionalDecimal" sinceVersion="1" description="The mark price from which it can be liquidated. It is absent if there is no such price."/>
  <field name="bankruptcyPrice" id="12" type="OptionalDecimal" sinceVersion="1" description="The price at which it is worth nothing. It is absent if there is no such price."/>
</sbe:message>
<sbe:message name="Trade" id="316" description="A public trade: a whole auction at its clearing price, or one resting order taken at its own.">
  <field name="market" id="1" type="MarketId"/>
  <field name="kind" id="2" type="TradeKind"/>
  <field name="price" id="3" type="Decimal"/>
  <field name="quantity" id="4" type="Decimal"/>
</sbe:message>
<sbe:message name="BookLevel" id="317" description="The resting quantity at a price, once in each block that changed it. 0 removes the level.">
  <field name="market" id="1" type="MarketId"/>
  <field name="side" id="2" type="Side"/>
  <field name="price" id="3" type="Decimal"/>
  <field name="quantity" id="4" type="Decimal"/>
</sbe:message>
<sbe:message name="PriceUpdate" id="318" description="A relayed price. For a provider, base is the symbol and quote the provider.">
  <field name="base" id="1" type="Text"/>
  <field name="quote" id="2" type="Text"/>
  <field name="price" id="3" type="Decimal"/>
</sbe:message>
<sbe:message name="MarkPrice" id="319" description="The mark price of a derivative market.">
  <field name="market" id="1" type="MarketId"/>
  <field name="price" id="2" type="Decimal"/>
</sbe:message>
<sbe:message name="FundingUpdate" id="320" description="The funding of a perpetual. The rate is present only on an hourly step.">
  <field name="market" id="1" type="MarketId"/>
  <field name="rate" id="2" type="OptionalDecimal"/>
  <field name="cumulativeFunding" id="3" type="Decimal"/>
  <field name="premium" id="4" type="Decimal"/>
  <field name="nextFunding" id="5" type="Time"/>
  <field name="expectedRate" id="6" type="OptionalDecimal" sinceVersion="1" description="The rate of the next step, if the premium stays as it is."/>
</sbe:message>
<sbe:message name="PositionLiquidated" id="321" description="A liquidation closed this much of a position. An automatic one has the liquidator 0, for none, and a fee.">
  <field name="subaccount" id="1" type="SubaccountId"/>
  <field name="market" id="2" type="MarketId"/>
  <field name="liquidator" id="3" type="AccountId"/>
  <field name="price" id="4" type="Decimal"/>
  <field name="quantity" id="5" type="Decimal"/>
  <field name="payout" id="6" type="Decimal"/>
  <field name="fee" id="7" type="OptionalDecimal" sinceVersion="1"/>
</sbe:message>
<sbe:message name="ReferencePrice" id="333" sinceVersion="1" description="A block's trades have moved the anchor of a market's price band.">
  <field name="market" id="1" type="MarketId"/>
  <field name="price" id="2" type="Decimal"/>
</sbe:message>
<sbe:message name="PositionDeleveraged" id="342" sinceVersion="1" description="A deleveraging closed this much of a position: the bankrupt one, or one of the other side.">
  <field name="subaccount" id="1" type="SubaccountId"/>
  <field name="market" id="2" type="MarketId"/>
  <field name="price" id="3" type="Decimal"/>
  <field name="quantity" id="4" type="Decimal"/>
  <field name="payout" id="5" type="Decimal"/>
  <field name="bankrupt" id="6" type="Bool"/>
</sbe:message>
<sbe:message name="MarketSettled" id="322" description="All positions of a market were closed. The price is absent for a refund.">
  <field name="market" id="1" type="MarketId"/>
  <field name="price" id="2" type="OptionalDecimal"/>
  <field name="missing" id="3" type="Decimal"/>
  <field name="profitHaircut" id="4" type="Decimal"/>
  <field name="payoutHaircut" id="5" type="Decimal"/>
</sbe:message>
<sbe:message name="InsuranceFundUpdate" id="323" description="An insurance fund as it now is.">
  <field name="fund" id="1" type="int32"/>
  <field name="ticker" id="2" type="Text"/>
  <field name="denom" id="3" type="DenomId"/>
  <field name="balance" id="4" type="Decimal"/>
  <field name="totalShares" id="5" type="Decimal"/>
</sbe:message>
<sbe:message name="RedemptionRequested" id="324" description="Shares are locked until they are paid.">
  <field name="fund" id="1" type="int32"/>
  <field name="account" id="2" type="AccountId"/>
  <field name="shares" id="3" type="Decimal"/>
  <field name="due" id="4" type="Time"/>
</sbe:message>
<sbe:message name="ParametersUpdated" id="325" description="The parameters changed."/>
<sbe:message name="ProposalUpdate" id="326" description="A proposal was submitted or decided.">
  <field name="proposalId" id="1" type="int64"/>
  <field name="proposer" id="2" type="AccountId"/>
  <field name="status" id="3" type="ProposalStatus"/>
</sbe:message>
<sbe:message name="GrantUpdate" id="327" description="A stake grant as it now is. Amount 0 means that it is gone.">
  <field name="granter" id="1" type="AccountId"/>
  <field name="grantee" id="2" type="AccountId"/>
  <field name="amount" id="3" type="Decimal"/>
  <field name="active" id="4" type="Bool"/>
</sbe:message>
<sbe:message name="InvalidGrant" id="328" description="An active grant did not count, since the granter's stake does not cover it.">
  <field name="granter" id="1" type="AccountId"/>
  <field name="grantee" id="2" type="AccountId"/>
</sbe:message>
<sbe:message name="DiscountScheduleUpdate" id="329" description="The discount schedule is new, or as a row, in force.">
  <field name="bucketCount" id="1" type="int64"/>
  <field name="bucketDuration" id="2" type="int64"/>
  <field name="currentBucket" id="3" type="Time"/>
  <field name="firstCycleOver" id="4" type="Bool"/>
</sbe:message>
<sbe:message name="CampaignUpdate" id="330" description="The campaign changed. A RewardPool follows for each pool that has not ended.">
  <field name="inForce" id="1" type="Bool"/>
</sbe:message>
<sbe:message name="RewardPool" id="331" description="A pool that has not ended, by its start, or a vesting pool, by its end.">
  <field name="vesting" id="1" type="Bool"/>
  <field name="time" id="2" type="Time"/>
  <group name="rewards" id="3" dimensionType="MapSize">
    <field name="denom" id="4" type="DenomId"/>
    <field name="amount" id="5" type="Decimal"/>
  </group>
</sbe:message>
<sbe:message name="PriceHeld" id="332" sinceVersion="1" description="A relayed price moved too far, and is not taken. The feed's markets are stale.">
  <field name="base" id="1" type="Text"/>
  <field name="quote" id="2" type="Text"/>
  <field name="price" id="3" type="Decimal"/>
</sbe:message>
<sbe:message name="OrderReduced" id="336" sinceVersion="1" description="Its owner took this quantity off an order. An OrderRested follows if the order rests, and otherwise an OrderRow.">
  <field name="orderId" id="1" type="int64"/>
  <field name="subaccount" id="2" type="SubaccountId"/>
  <field name="market" id="3" type="MarketId"/>
  <field name="quantity" id="4" type="Decimal"/>
  <field name="unfilled" id="5" type="Decimal"/>
  <field name="cid" id="6" type="Cid"/>
</sbe:message>
<sbe:message name="AccountUpdate" id="337" sinceVersion="1" description="Whether an account is now suspended, and when its timer will cancel its orders.">
  <field name="account" id="1" type="AccountId"/>
  <field name="cancelAt" id="2" type="OptionalTime"/>
  <field name="suspended" id="3" type="Bool"/>
</sbe:message>
<sbe:message name="MarginModeUpdate" id="339" sinceVersion="1" description="A subaccount has switched to this margin mode; or, in the answer to a query, is in it.">
  <field name="subaccount" id="1" type="SubaccountId"/>
  <field name="mode" id="2" type="MarginMode"/>
</sbe:message>
