<?xml version="1.0" encoding="UTF-8"?>
<!-- Commands 50 to 79: parameters, launches, updates and proposals. -->
<sbe:message name="SetParams" id="50" description="Changes parameters. A name that is no parameter travels in unknown_name, to be refused.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="spotExchangeEnabled" id="2" type="OptionalBool"/>
  <field name="derivativesExchangeEnabled" id="3" type="OptionalBool"/>
  <field name="spotMarketInstantListingFee" id="4" type="OptionalDecimal"/>
  <field name="derivativeMarketInstantListingFee" id="5" type="OptionalDecimal"/>
  <field name="binaryOptionsMarketInstantListingFee" id="6" type="OptionalDecimal"/>
  <field name="isInstantDerivativeMarketLaunchEnabled" id="7" type="OptionalBool"/>
  <field name="defaultSpotMakerFeeRate" id="8" type="OptionalDecimal"/>
  <field name="defaultSpotTakerFeeRate" id="9" type="OptionalDecimal"/>
  <field name="relayerFeeShareRate" id="10" type="OptionalDecimal"/>
  <field name="nativeQuoteFullRelayerShare" id="11" type="OptionalBool"/>
  <field name="minimalProtocolFeeRate" id="12" type="OptionalDecimal"/>
  <field name="defaultFundingInterval" id="13" type="OptionalDecimal"/>
  <field name="defaultHourlyFundingRateCap" id="14" type="OptionalDecimal"/>
  <field name="defaultHourlyInterestRate" id="15" type="OptionalDecimal"/>
  <field name="maxDerivativeOrderSideCount" id="16" type="OptionalDecimal"/>
  <field name="liquidatorRewardShareRate" id="17" type="OptionalDecimal"/>
  <field name="marginDecreasePriceTimestampThresholdSeconds" id="18" type="OptionalDecimal"/>
  <field name="redemptionNoticePeriod" id="19" type="OptionalDecimal"/>
  <field name="atomicMarketOrderAccessLevel" id="20" type="AccessLevel"/>
  <field name="spotAtomicMarketOrderFeeMultiplier" id="21" type="OptionalDecimal"/>
  <field name="derivativeAtomicMarketOrderFeeMultiplier" id="22" type="OptionalDecimal"/>
  <field name="binaryOptionsAtomicMarketOrderFeeMultiplier" id="23" type="OptionalDecimal"/>
  <field name="exclusiveMarketOrders" id="24" type="OptionalBool"/>
  <field name="strictReduceOnly" id="25" type="OptionalBool"/>
  <field name="clearingFallsBackToMid" id="26" type="OptionalBool"/>
  <field name="maturePausedFutures" id="27" type="OptionalBool"/>
  <field name="tradingRewardsVestingDuration" id="28" type="OptionalDecimal"/>
  <field name="rewardStakeThreshold" id="29" type="OptionalDecimal"/>
  <field name="maxLiveOrdersPerAccount" id="30" type="OptionalDecimal"/>
  <field name="maxSubaccountsPerAccount" id="31" type="OptionalDecimal"/>
  <field name="maxPendingProposalsPerAccount" id="32" type="OptionalDecimal"/>
  <field name="unknownName" id="33" type="OptionalText"/>
  <field name="maxIdleFundsPerAccount" id="34" type="OptionalDecimal" sinceVersion="1"/>
  <field name="fullLiquidationsOnly" id="35" type="OptionalBool" sinceVersion="1"/>
  <field name="crossProfitHaircut" id="36" type="OptionalDecimal" sinceVersion="1"/>
  <field name="maxLiquidationsPerBlock" id="37" type="OptionalDecimal" sinceVersion="1"/>
</sbe:message>
<sbe:message name="EnableExchange" id="51" description="Turns spot or derivative trading on.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="exchange" id="2" type="ExchangeKind"/>
</sbe:message>
<sbe:message name="LaunchSpotMarket" id="52" description="Lists a spot pair.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="listing" id="2" type="SpotListingFields"/>
  <field name="makerFeeRate" id="3" type="OptionalDecimal"/>
  <field name="takerFeeRate" id="4" type="OptionalDecimal"/>
</sbe:message>
<sbe:message name="InstantSpotMarketLaunch" id="53" description="Lists a spot pair for a fee, at the default rates.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="listing" id="2" type="SpotListingFields"/>
</sbe:message>
<sbe:message name="LaunchPerpetualMarket" id="54" description="Lists a perpetual.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="listing" id="2" type="DerivativeListingFields"/>
</sbe:message>
<sbe:message name="InstantPerpetualMarketLaunch" id="55" description="Lists a perpetual for a fee.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="listing" id="2" type="DerivativeListingFields"/>
</sbe:message>
<sbe:message name="LaunchExpiryFuturesMarket" id="56" description="Lists an expiry future.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="listing" id="2" type="DerivativeListingFields"/>
  <field name="expiry" id="3" type="Time"/>
</sbe:message>
<sbe:message name="InstantExpiryFuturesMarketLaunch" id="57" description="Lists an expiry future for a fee.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="listing" id="2" type="DerivativeListingFields"/>
  <field name="expiry" id="3" type="Time"/>
</sbe:message>
<sbe:message name="LaunchBinaryOptionsMarket" id="58" description="Lists a binary option.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="listing" id="2" type="BinaryListingFields"/>
</sbe:message>
<sbe:message name="InstantBinaryOptionsMarketLaunch" id="59" description="Lists a binary option for a fee.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="listing" id="2" type="BinaryListingFields"/>
</sbe:message>
<sbe:message name="UpdateSpotMarket" id="60" description="Changes a spot market at the end of the block.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="update" id="2" type="MarketUpdateFields"/>
</sbe:message>
<sbe:message name="UpdateDerivativeMarket" id="61" description="Changes a perpetual or an expiry future at the end of the block.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="update" id="2" type="MarketUpdateFields"/>
  <field name="initialMarginRatio" id="3" type="OptionalDecimal"/>
  <field name="maintenanceMarginRatio" id="4" type="OptionalDecimal"/>
  <field name="reduceMarginRatio" id="5" type="OptionalDecimal"/>
  <field name="hourlyInterestRate" id="6" type="OptionalDecimal"/>
  <field name="hourlyFundingRateCap" id="7" type="OptionalDecimal"/>
  <field name="oracleBase" id="8" type="OptionalText"/>
  <field name="oracleQuote" id="9" type="OptionalText"/>
  <field name="maxPriceAge" id="10" type="OptionalDecimal" sinceVersion="1"/>
  <field name="fundingImpactNotional" id="11" type="OptionalDecimal" sinceVersion="1"/>
  <field name="crossMargin" id="12" type="OptionalBool" sinceVersion="1"/>
  <field name="autoLiquidation" id="13" type="OptionalBool" sinceVersion="1"/>
  <field name="autoDeleverage" id="14" type="OptionalBool" sinceVersion="1"/>
  <field name="liquidationFeeRate" id="15" type="OptionalDecimal" sinceVersion="1"/>
</sbe:message>
<sbe:message name="AdminUpdateBinaryOptionsMarket" id="62" description="Moves the times of a binary option, or has it settled.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="market" id="2" type="MarketId"/>
  <field name="expiry" id="3" type="OptionalTime"/>
  <field name="settlementTime" id="4" type="OptionalTime"/>
  <field name="status" id="5" type="MarketStatus"/>
  <field name="settlementPrice" id="6" type="OptionalDecimal"/>
</sbe:message>
<sbe:message name="ForceSettleMarket" id="63" description="Closes a market at the start of the next block.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="market" id="2" type="MarketId"/>
  <field name="price" id="3" type="OptionalDecimal"/>
</sbe:message>
<sbe:message name="FundCommunityPool" id="64" description="Moves money from the sender's wallet to the community pool.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="denom" id="2" type="DenomId"/>
  <field name="amount" id="3" type="Decimal"/>
</sbe:message>
<sbe:message name="SpendCommunityPool" id="65" description="Moves money from the community pool to a wallet.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="account" id="2" type="AccountId"/>
  <field name="denom" id="3" type="DenomId"/>
  <field name="amount" id="4" type="Decimal"/>
</sbe:message>
<sbe:message name="SubmitProposal" id="66" description="Stores a proposal for the operator to decide. The sender inside it is ignored.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="title" id="3" type="OptionalTitle" sinceVersion="1"/>
  <field name="description" id="4" type="OptionalDescription" sinceVersion="1"/>
  <data name="proposal" id="2" type="Nested"/>
</sbe:message>
<sbe:message name="ApproveProposal" id="67" description="Runs a pending proposal.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="proposalId" id="2" type="int64"/>
</sbe:message>
<sbe:message name="RejectProposal" id="68" description="Removes a pending proposal.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="proposalId" id="2" type="int64"/>
</sbe:message>
<!-- Its header must have at least the version of the schema that came with those rules: 1 for rules 2. -->
<sbe:message name="RaiseRulesVersion" id="69" description="Adopts the rules of a later release from this command on.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="rulesVersion" id="2" type="int64"/>
</sbe:message>
<sbe:message name="SetTradingMode" id="70" sinceVersion="1" description="Says which orders a market takes, or starts a call that ends in a reopening auction.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="market" id="2" type="MarketId"/>
  <field name="mode" id="3" type="TradingMode"/>
  <field name="until" id="4" type="OptionalTime"/>
</sbe:message>
<sbe:message name="SetMarketLimits" id="71" sinceVersion="1" description="Changes a market's price band and caps. 0 removes a limit.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="market" id="2" type="MarketId"/>
  <field name="priceBand" id="3" type="OptionalDecimal"/>
  <field name="referencePrice" id="4" type="OptionalDecimal"/>
  <field name="maxOrderQuantity" id="5" type="OptionalDecimal"/>
  <field name="maxOrderNotional" id="6" type="OptionalDecimal"/>
  <field name="maxPosition" id="7" type="OptionalDecimal"/>
  <field name="maxOpenInterest" id="8" type="OptionalDecimal"/>
</sbe:message>
<sbe:message name="SpendFeePool" id="72" sinceVersion="1" description="Moves money from the fee pool to a wallet.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="account" id="2" type="AccountId"/>
  <field name="denom" id="3" type="DenomId"/>
  <field name="amount" id="4" type="Decimal"/>
</sbe:message>
