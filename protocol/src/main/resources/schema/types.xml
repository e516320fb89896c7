<?xml version="1.0" encoding="UTF-8"?>
<!--
  The types of every message. Their names drive the text form:
  - A field's text name is its name in snake case (isNative is written native), and an enum's word is in lower case.
  - A field may be left out if its type is named Optional..., is a Cid or a Reference, or is an enum with the value NONE.
  - A word that an enum lacks becomes UNRECOGNISED where it has that value, for the engine to refuse in its turn.
  - The members of a composite that groups fields stand flat in their message.
-->
<types>
  <composite name="messageHeader" description="Starts every message.">
    <type name="blockLength" primitiveType="uint16"/>
    <type name="templateId" primitiveType="uint16"/>
    <type name="schemaId" primitiveType="uint16"/>
    <type name="version" primitiveType="uint16"/>
  </composite>
  <composite name="groupSizeEncoding" description="Starts every repeating group.">
    <type name="blockLength" primitiveType="uint16"/>
    <type name="numInGroup" primitiveType="uint16"/>
  </composite>
  <composite name="ListSize" description="The same, for a group that is a list of values.">
    <type name="blockLength" primitiveType="uint16"/>
    <type name="numInGroup" primitiveType="uint16"/>
  </composite>
  <composite name="MapSize" description="The same, for a group that is a map, keyed by its first field.">
    <type name="blockLength" primitiveType="uint16"/>
    <type name="numInGroup" primitiveType="uint16"/>
  </composite>
  <composite name="OptionalSize" description="The same, for a group of at most one item.">
    <type name="blockLength" primitiveType="uint16"/>
    <type name="numInGroup" primitiveType="uint16"/>
  </composite>
  <composite name="VarText" description="UTF-8 text of any length.">
    <type name="length" primitiveType="uint16"/>
    <type name="varData" primitiveType="uint8" length="0" characterEncoding="UTF-8"/>
  </composite>
  <composite name="Nested" description="A whole message, with its header.">
    <type name="length" primitiveType="uint32" maxValue="1073741824"/>
    <type name="varData" primitiveType="uint8" length="0"/>
  </composite>

  <composite name="Decimal" description="mantissa * 10^exponent. Exponent 127 marks a number with too many digits; its sign is kept.">
    <type name="mantissa" primitiveType="int64"/>
    <type name="exponent" primitiveType="int8"/>
  </composite>
  <composite name="OptionalDecimal" description="A Decimal that is absent if its mantissa is null.">
    <type name="mantissa" primitiveType="int64" presence="optional"/>
    <type name="exponent" primitiveType="int8"/>
  </composite>
  <type name="Text" primitiveType="char" length="128" characterEncoding="UTF-8" description="UTF-8, padded with zeros. Text that fills it stands for text that is too long."/>
  <type name="OptionalText" primitiveType="char" length="128" characterEncoding="UTF-8" description="A Text that is absent if empty."/>
  <type name="Cid" primitiveType="char" length="40" characterEncoding="UTF-8" description="A client order id: up to 36 bytes of UTF-8, padded with zeros."/>
  <type name="Reference" primitiveType="char" length="72" characterEncoding="UTF-8" description="Names a move of money: up to 64 bytes of UTF-8, padded with zeros. Absent if empty."/>
  <type name="OptionalTitle" primitiveType="char" length="144" characterEncoding="UTF-8" description="Up to 140 bytes of UTF-8, padded with zeros."/>
  <type name="OptionalDescription" primitiveType="char" length="1008" characterEncoding="UTF-8" description="Up to 1,000 bytes of UTF-8, padded with zeros."/>
  <type name="Hash" primitiveType="uint8" length="32" description="A Keccak-256 digest."/>
  <type name="PublicKey" primitiveType="uint8" length="32" description="An Ed25519 public key, as RFC 8032 encodes it."/>
  <type name="Time" primitiveType="int64" description="Unix seconds."/>
  <type name="OptionalTime" primitiveType="int64" presence="optional" description="Unix seconds, or null."/>
  <type name="OptionalInteger" primitiveType="int64" presence="optional" description="A whole number, or null."/>

  <!-- Ids count up in the order of creation. A sender gives each name that it cannot resolve its own negative id. -->
  <type name="AccountId" primitiveType="int32" description="0 is the operator; accounts count from 1."/>
  <type name="OptionalAccountId" primitiveType="int32" presence="optional" description="An AccountId, or null."/>
  <type name="DenomId" primitiveType="int32" description="Denoms count from 0."/>
  <type name="MarketId" primitiveType="int32" description="Markets of all kinds count from 0, in launch order."/>
  <type name="OptionalMarketId" primitiveType="int32" presence="optional" description="A MarketId, or null."/>
  <type name="OrderId" primitiveType="int64" description="Orders count from 1. 0 names no order, and the least int64 stands for a malformed hash."/>
  <composite name="SubaccountId" description="Written alice/1.">
    <ref name="account" type="AccountId"/>
    <type name="number" primitiveType="uint32"/>
  </composite>
  <composite name="OptionalSubaccountId" description="A SubaccountId that is absent if its account is null.">
    <ref name="account" type="OptionalAccountId"/>
    <type name="number" primitiveType="uint32"/>
  </composite>

  <enum name="Bool" encodingType="uint8" description="A boolean.">
    <validValue name="FALSE">0</validValue>
    <validValue name="TRUE">1</validValue>
  </enum>
  <enum name="OptionalBool" encodingType="uint8" description="A boolean that may be left out.">
    <validValue name="NONE">0</validValue>
    <validValue name="FALSE">1</validValue>
    <validValue name="TRUE">2</validValue>
    <validValue name="UNRECOGNISED">254</validValue>
  </enum>
  <enum name="Side" encodingType="uint8" description="Of an order; of a position, BUY is long.">
    <validValue name="BUY">0</validValue>
    <validValue name="SELL">1</validValue>
  </enum>
  <enum name="OptionalSide" encodingType="uint8" description="A Side that may be left out.">
    <validValue name="NONE">0</validValue>
    <validValue name="BUY">1</validValue>
    <validValue name="SELL">2</validValue>
    <validValue name="UNRECOGNISED">254</validValue>
  </enum>
  <enum name="OrderType" encodingType="uint8" description="NONE is a plain order.">
    <validValue name="NONE">0</validValue>
    <validValue name="POST_ONLY">1</validValue>
    <validValue name="ATOMIC">2</validValue>
    <validValue name="STOP">3</validValue>
    <validValue name="TAKE_PROFIT">4</validValue>
    <validValue name="UNRECOGNISED">254</validValue>
  </enum>
  <enum name="TimeInForce" encodingType="uint8" description="How long a limit order lives: until it is cancelled, or for one auction, in which FOK fills whole or not at all. NONE means GTC.">
    <validValue name="NONE">0</validValue>
    <validValue name="GTC">1</validValue>
    <validValue name="IOC">2</validValue>
    <validValue name="FOK">3</validValue>
    <validValue name="UNRECOGNISED">254</validValue>
  </enum>
  <enum name="SelfTrade" encodingType="uint8" description="Which order is cancelled when two of one account would trade. NONE means ALLOW.">
    <validValue name="NONE">0</validValue>
    <validValue name="ALLOW">1</validValue>
    <validValue name="CANCEL_NEWEST">2</validValue>
    <validValue name="CANCEL_OLDEST">3</validValue>
    <validValue name="CANCEL_BOTH">4</validValue>
    <validValue name="UNRECOGNISED">254</validValue>
  </enum>
  <enum name="TradingMode" encodingType="uint8" description="Which orders an active market takes. Only an open one trades. In an event, NONE means OPEN.">
    <validValue name="NONE">0</validValue>
    <validValue name="OPEN">1</validValue>
    <validValue name="CALL">2</validValue>
    <validValue name="POST_ONLY">3</validValue>
    <validValue name="CANCEL_ONLY">4</validValue>
    <validValue name="HALTED">5</validValue>
    <validValue name="UNRECOGNISED">254</validValue>
  </enum>
  <enum name="MarketKind" encodingType="uint8" description="What a market trades.">
    <validValue name="SPOT">0</validValue>
    <validValue name="PERPETUAL">1</validValue>
    <validValue name="EXPIRY_FUTURE">2</validValue>
    <validValue name="BINARY_OPTION">3</validValue>
  </enum>
  <enum name="MarketStatus" encodingType="uint8" description="Only an active market takes orders.">
    <validValue name="NONE">0</validValue>
    <validValue name="ACTIVE">1</validValue>
    <validValue name="PAUSED">2</validValue>
    <validValue name="EXPIRED">3</validValue>
    <validValue name="DEMOLISHED">4</validValue>
    <validValue name="UNRECOGNISED">254</validValue>
  </enum>
  <enum name="ExchangeKind" encodingType="uint8" description="One of the two trading switches.">
    <validValue name="SPOT">0</validValue>
    <validValue name="DERIVATIVES">1</validValue>
    <validValue name="UNRECOGNISED">254</validValue>
  </enum>
  <enum name="AccessLevel" encodingType="uint8" description="Who may send atomic orders.">
    <validValue name="NONE">0</validValue>
    <validValue name="EVERYONE">1</validValue>
    <validValue name="NOBODY">2</validValue>
    <validValue name="UNRECOGNISED">254</validValue>
  </enum>
  <enum name="Basis" encodingType="uint8" description="What a fill counts for. NONE means VOLUME.">
    <validValue name="NONE">0</validValue>
    <validValue name="VOLUME">1</validValue>
    <validValue name="FEES_PAID">2</validValue>
    <validValue name="UNRECOGNISED">254</validValue>
  </enum>
  <enum name="KeyScope" encodingType="uint8" description="What a key may send. NONE means FULL. Only the operator has CASHIER and RISK keys.">
    <validValue name="NONE">0</validValue>
    <validValue name="FULL">1</validValue>
    <validValue name="TRADING">2</validValue>
    <validValue name="READ" sinceVersion="1" description="Older sessions get TRADING.">3</validValue>
    <validValue name="FEEDER" sinceVersion="1" description="Older sessions get TRADING.">4</validValue>
    <validValue name="CASHIER" sinceVersion="1" description="Older sessions get TRADING.">5</validValue>
    <validValue name="RISK" sinceVersion="1" description="Older sessions get TRADING.">6</validValue>
  </enum>
  <enum name="ErrorCode" encodingType="uint8" description="Why a command was refused.">
    <validValue name="NONE">0</validValue>
    <validValue name="INVALID_COMMAND">1</validValue>
    <validValue name="UNAUTHORIZED">2</validValue>
    <validValue name="UNKNOWN_ACCOUNT">3</validValue>
    <validValue name="UNKNOWN_MARKET">4</validValue>
    <validValue name="UNKNOWN_ORDER">5</validValue>
    <validValue name="UNKNOWN_PROPOSAL">6</validValue>
    <validValue name="UNKNOWN_KEY">7</validValue>
    <validValue name="LIMIT_EXCEEDED">8</validValue>
    <validValue name="EXCHANGE_DISABLED">9</validValue>
    <validValue name="INVALID_AMOUNT">10</validValue>
    <validValue name="INVALID_DENOM">11</validValue>
    <validValue name="INSUFFICIENT_FUNDS">12</validValue>
    <validValue name="INVALID_PRICE">13</validValue>
    <validValue name="INVALID_QUANTITY">14</validValue>
    <validValue name="BELOW_MIN_NOTIONAL">15</validValue>
    <validValue name="INVALID_EXPIRATION_BLOCK">16</validValue>
    <validValue name="WOULD_CROSS">17</validValue>
    <validValue name="DUPLICATE_CID">18</validValue>
    <validValue name="NO_LIQUIDITY">19</validValue>
    <validValue name="WORST_PRICE_NOT_REACHED">20</validValue>
    <validValue name="INVALID_TICK_SIZE">21</validValue>
    <validValue name="INVALID_FEE_RATES">22</validValue>
    <validValue name="MARKET_EXISTS">23</validValue>
    <validValue name="PROPOSAL_PENDING">24</validValue>
    <validValue name="INVALID_PROPOSAL">25</validValue>
    <validValue name="INVALID_PARAMS">26</validValue>
    <validValue name="INVALID_MARKET_STATUS">27</validValue>
    <validValue name="INVALID_ORACLE">28</validValue>
    <validValue name="INVALID_EXPIRY">29</validValue>
    <validValue name="INVALID_MARGIN">30</validValue>
    <validValue name="INVALID_MARGIN_RATIOS">31</validValue>
    <validValue name="INVALID_FUNDING_PARAMS">32</validValue>
    <validValue name="INVALID_TRIGGER_PRICE">33</validValue>
    <validValue name="INSUFFICIENT_MARGIN">34</validValue>
    <validValue name="INSUFFICIENT_POSITION">35</validValue>
    <validValue name="INSUFFICIENT_MARKET_BALANCE">36</validValue>
    <validValue name="NO_POSITION">37</validValue>
    <validValue name="NO_MARGIN_LOCKED">38</validValue>
    <validValue name="WRONG_REDUCE_ONLY_SIDE">39</validValue>
    <validValue name="PAST_BANKRUPTCY_PRICE">40</validValue>
    <validValue name="TOO_MANY_ORDERS">41</validValue>
    <validValue name="MARKET_ORDER_EXISTS">42</validValue>
    <validValue name="ORACLE_PRICE_JUMP">43</validValue>
    <validValue name="STALE_ORACLE_PRICE">44</validValue>
    <validValue name="NOT_LIQUIDATABLE">45</validValue>
    <validValue name="INVALID_LIQUIDATION_ORDER">46</validValue>
    <validValue name="INVALID_SETTLEMENT">47</validValue>
    <validValue name="INVALID_EMERGENCY_SETTLE">48</validValue>
    <validValue name="INSURANCE_FUND_EXISTS">49</validValue>
    <validValue name="NO_INSURANCE_FUND">50</validValue>
    <validValue name="INVALID_CAMPAIGN">51</validValue>
    <validValue name="INVALID_DISCOUNT_SCHEDULE">52</validValue>
    <validValue name="INVALID_GRANT">53</validValue>
    <validValue name="INSUFFICIENT_STAKE">54</validValue>
    <validValue name="ALREADY_OPTED_OUT">55</validValue>
    <validValue name="DUPLICATE_REFERENCE" sinceVersion="1" description="Older sessions get INVALID_COMMAND.">56</validValue>
    <validValue name="MARKET_RESTRICTED" sinceVersion="1" description="Older sessions get UNKNOWN_MARKET.">57</validValue>
    <validValue name="PRICE_OUT_OF_BAND" sinceVersion="1" description="Older sessions get INVALID_PRICE.">58</validValue>
    <validValue name="ORDER_TOO_LARGE" sinceVersion="1" description="Older sessions get INVALID_QUANTITY.">59</validValue>
    <validValue name="POSITION_LIMIT" sinceVersion="1" description="Older sessions get LIMIT_EXCEEDED.">60</validValue>
    <validValue name="ACCOUNT_SUSPENDED" sinceVersion="1" description="Older sessions get UNAUTHORIZED.">61</validValue>
    <validValue name="INVALID_MARGIN_MODE" sinceVersion="1" description="Older sessions get INVALID_COMMAND.">62</validValue>
  </enum>
  <enum name="ItemList" encodingType="uint8" description="The list of a command that an item belongs to.">
    <validValue name="NONE">0</validValue>
    <validValue name="ORDERS">1</validValue>
    <validValue name="SPOT_ORDERS_TO_CANCEL">2</validValue>
    <validValue name="DERIVATIVE_ORDERS_TO_CANCEL">3</validValue>
    <validValue name="SPOT_ORDERS_TO_CREATE">4</validValue>
    <validValue name="DERIVATIVE_ORDERS_TO_CREATE">5</validValue>
    <validValue name="ORDER">6</validValue>
    <validValue name="SPOT_MARKETS_TO_CANCEL_ALL" sinceVersion="1" description="Older sessions get NONE.">7</validValue>
    <validValue name="DERIVATIVE_MARKETS_TO_CANCEL_ALL" sinceVersion="1" description="Older sessions get NONE.">8</validValue>
  </enum>
  <enum name="OrderStage" encodingType="uint8" description="Where a live order waits: for the auction, in the book, for the market phase, or for its trigger.">
    <validValue name="NEW">0</validValue>
    <validValue name="RESTING">1</validValue>
    <validValue name="MARKET">2</validValue>
    <validValue name="CONDITIONAL">3</validValue>
  </enum>
  <enum name="CancelReason" encodingType="uint8" description="Why an order left before it was filled.">
    <validValue name="REQUESTED">0</validValue>
    <validValue name="EXPIRED">1</validValue>
    <validValue name="UNFILLED">2</validValue>
    <validValue name="INVALID">3</validValue>
    <validValue name="DISPLACED">4</validValue>
    <validValue name="PRUNED">5</validValue>
    <validValue name="SWEPT">6</validValue>
    <validValue name="LIQUIDATION">7</validValue>
    <validValue name="MARKET_CLOSED">8</validValue>
    <validValue name="FEE_CHANGE">9</validValue>
    <validValue name="SELF_TRADE" sinceVersion="1" description="Older sessions get INVALID.">10</validValue>
    <validValue name="RESTRICTED" sinceVersion="1" description="Older sessions get MARKET_CLOSED.">11</validValue>
    <validValue name="TIMER" sinceVersion="1" description="Older sessions get REQUESTED.">12</validValue>
    <validValue name="SUSPENDED" sinceVersion="1" description="Older sessions get REQUESTED.">13</validValue>
  </enum>
  <enum name="FillRole" encodingType="uint8" description="How a fill came about. All but the first two close a position and pay no ordinary fee.">
    <validValue name="MAKER">0</validValue>
    <validValue name="TAKER">1</validValue>
    <validValue name="LIQUIDATION">2</validValue>
    <validValue name="SETTLEMENT">3</validValue>
    <validValue name="DELEVERAGING" sinceVersion="1" description="Older sessions get SETTLEMENT.">4</validValue>
  </enum>
  <enum name="TradeKind" encodingType="uint8" description="Who took the liquidity. An auction has no one taker.">
    <validValue name="AUCTION">0</validValue>
    <validValue name="MARKET_BUY">1</validValue>
    <validValue name="MARKET_SELL">2</validValue>
  </enum>
  <enum name="Place" encodingType="uint8" description="Where money is. OUTSIDE is the other end of fund and pay_out.">
    <validValue name="OUTSIDE">0</validValue>
    <validValue name="WALLET">1</validValue>
    <validValue name="SUBACCOUNT">2</validValue>
    <validValue name="STAKE">3</validValue>
    <validValue name="FEE_POOL">4</validValue>
    <validValue name="COMMUNITY_POOL">5</validValue>
    <validValue name="INSURANCE_FUND">6</validValue>
    <validValue name="MARKET">7</validValue>
  </enum>
  <enum name="PostingReason" encodingType="uint8" description="Why money moved, other than by a fill.">
    <validValue name="FUND">0</validValue>
    <validValue name="PAY_OUT">1</validValue>
    <validValue name="DEPOSIT">2</validValue>
    <validValue name="WITHDRAWAL">3</validValue>
    <validValue name="SUBACCOUNT_TRANSFER">4</validValue>
    <validValue name="EXTERNAL_TRANSFER">5</validValue>
    <validValue name="LISTING_FEE">6</validValue>
    <validValue name="MARGIN">7</validValue>
    <validValue name="UNDERWRITING">8</validValue>
    <validValue name="REDEMPTION">9</validValue>
    <validValue name="INSURANCE_DRAW">10</validValue>
    <validValue name="LIQUIDATION_REWARD">11</validValue>
    <validValue name="LIQUIDATION_SURPLUS">12</validValue>
    <validValue name="LOST_FUNDS">13</validValue>
    <validValue name="DEBT_RELIEF">14</validValue>
    <validValue name="CLOSING_FEES">15</validValue>
    <validValue name="MARKET_REMAINDER">16</validValue>
    <validValue name="STAKE">17</validValue>
    <validValue name="UNSTAKE">18</validValue>
    <validValue name="COMMUNITY_FUNDING">19</validValue>
    <validValue name="COMMUNITY_SPEND">20</validValue>
    <validValue name="TRADING_REWARD">21</validValue>
    <validValue name="LIQUIDATION_FEE" sinceVersion="1" description="Older sessions get LIQUIDATION_SURPLUS.">25</validValue>
    <validValue name="FEE_POOL_SPEND" sinceVersion="1" description="Older sessions get COMMUNITY_SPEND.">26</validValue>
    <validValue name="COLLECTION" sinceVersion="1" description="Older sessions get MARGIN.">27</validValue>
  </enum>
  <enum name="StaleReason" encodingType="uint8" description="Why a market's price is stale: it is older than max_price_age, the feed holds a wild one, or the market's numbers cannot hold the feed's.">
    <validValue name="NONE">0</validValue>
    <validValue name="TOO_OLD">1</validValue>
    <validValue name="HELD">2</validValue>
    <validValue name="OUT_OF_RANGE">3</validValue>
  </enum>
  <enum name="MarginMode" encodingType="uint8" description="Whether each position of a subaccount has its own margin, or its balance stands behind them all.">
    <validValue name="ISOLATED">0</validValue>
    <validValue name="CROSS">1</validValue>
    <validValue name="UNRECOGNISED">254</validValue>
  </enum>
  <enum name="ProposalStatus" encodingType="uint8" description="What became of a proposal.">
    <validValue name="SUBMITTED">0</validValue>
    <validValue name="APPROVED">1</validValue>
    <validValue name="REJECTED">2</validValue>
  </enum>

  <composite name="OrderFields" description="An order of any kind. A null fee recipient is the owner.">
    <ref name="subaccount" type="SubaccountId"/>
    <ref name="market" type="MarketId"/>
    <ref name="side" type="Side"/>
    <ref name="type" type="OrderType"/>
    <ref name="price" type="Decimal"/>
    <ref name="quantity" type="Decimal"/>
    <ref name="triggerPrice" type="OptionalDecimal"/>
    <ref name="feeRecipient" type="OptionalAccountId"/>
    <ref name="expirationBlock" type="OptionalInteger"/>
    <ref name="cid" type="Cid"/>
  </composite>
  <composite name="MarginFields" description="What backs a derivative order: one of the two.">
    <ref name="margin" type="OptionalDecimal"/>
    <ref name="reduceOnly" type="OptionalBool"/>
  </composite>
  <composite name="OrderRefFields" description="A live order, by cid or by id. The text form also takes order_hash, and resolves it to the id.">
    <ref name="subaccount" type="SubaccountId"/>
    <ref name="market" type="MarketId"/>
    <ref name="orderId" type="OrderId"/>
    <ref name="cid" type="Cid"/>
  </composite>
  <composite name="TickFields" description="The sizes that a launch sets.">
    <ref name="minPriceTickSize" type="Decimal"/>
    <ref name="minQuantityTickSize" type="Decimal"/>
    <ref name="minNotional" type="OptionalDecimal"/>
  </composite>
  <composite name="SpotListingFields" description="A spot pair.">
    <ref name="ticker" type="Text"/>
    <ref name="baseDenom" type="Text"/>
    <ref name="quoteDenom" type="Text"/>
    <ref name="ticks" type="TickFields"/>
  </composite>
  <composite name="ContractFields" description="What the id of a perpetual or an expiry future is made of, but for the expiry.">
    <ref name="ticker" type="Text"/>
    <ref name="quoteDenom" type="Text"/>
    <ref name="oracleBase" type="Text"/>
    <ref name="oracleQuote" type="Text"/>
  </composite>
  <composite name="DerivativeListingFields" description="A perpetual or an expiry future.">
    <ref name="contract" type="ContractFields"/>
    <ref name="makerFeeRate" type="Decimal"/>
    <ref name="takerFeeRate" type="Decimal"/>
    <ref name="initialMarginRatio" type="Decimal"/>
    <ref name="maintenanceMarginRatio" type="Decimal"/>
    <ref name="reduceMarginRatio" type="OptionalDecimal"/>
    <ref name="ticks" type="TickFields"/>
  </composite>
  <composite name="BinaryListingFields" description="A binary option.">
    <ref name="ticker" type="Text"/>
    <ref name="quoteDenom" type="Text"/>
    <ref name="oracleSymbol" type="Text"/>
    <ref name="oracleProvider" type="Text"/>
    <ref name="expiry" type="Time"/>
    <ref name="settlementTime" type="Time"/>
    <ref name="admin" type="OptionalAccountId"/>
    <ref name="makerFeeRate" type="Decimal"/>
    <ref name="takerFeeRate" type="Decimal"/>
    <ref name="ticks" type="TickFields"/>
  </composite>
  <composite name="MarketUpdateFields" description="What an update may change in any market.">
    <ref name="market" type="MarketId"/>
    <ref name="makerFeeRate" type="OptionalDecimal"/>
    <ref name="takerFeeRate" type="OptionalDecimal"/>
    <ref name="relayerFeeShareRate" type="OptionalDecimal"/>
    <ref name="minPriceTickSize" type="OptionalDecimal"/>
    <ref name="minQuantityTickSize" type="OptionalDecimal"/>
    <ref name="minNotional" type="OptionalDecimal"/>
    <ref name="status" type="MarketStatus"/>
  </composite>
  <composite name="PlaceFields" description="A place of money. The owner is an account, a market, or for a fund its number; else 0.">
    <ref name="place" type="Place"/>
    <type name="owner" primitiveType="int32"/>
    <type name="number" primitiveType="uint32"/>
  </composite>
  <composite name="LiveOrderFields" description="An accepted order. Its hash is made of the quantity as sent, which a resize may have cut to unfilled.">
    <type name="orderId" primitiveType="int64"/>
    <ref name="subaccount" type="SubaccountId"/>
    <ref name="market" type="MarketId"/>
    <ref name="side" type="Side"/>
    <ref name="type" type="OrderType"/>
    <ref name="stage" type="OrderStage"/>
    <type name="nonce" primitiveType="uint32"/>
    <ref name="feeRecipient" type="AccountId"/>
    <ref name="price" type="Decimal"/>
    <ref name="quantity" type="Decimal"/>
    <ref name="unfilled" type="Decimal"/>
    <ref name="margin" type="Decimal"/>
    <ref name="triggerPrice" type="Decimal"/>
    <ref name="cid" type="Cid"/>
  </composite>
</types>
