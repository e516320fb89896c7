<?xml version="1.0" encoding="UTF-8"?>
<!-- Commands 110 to 129: stake, fee discounts and trading rewards. -->
<sbe:message name="Stake" id="110" description="Moves the native denom from the sender's wallet to its stake.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="amount" id="2" type="Decimal"/>
</sbe:message>
<sbe:message name="Unstake" id="111" description="Moves stake back to the wallet.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="amount" id="2" type="Decimal"/>
</sbe:message>
<sbe:message name="AuthorizeStakeGrants" id="112" description="Lends the weight of the sender's stake to other accounts.">
  <field name="sender" id="1" type="AccountId"/>
  <group name="grants" id="2">
    <field name="grantee" id="3" type="AccountId"/>
    <field name="amount" id="4" type="Decimal"/>
  </group>
</sbe:message>
<sbe:message name="ActivateStakeGrant" id="113" description="Chooses which grant counts for the sender.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="granter" id="2" type="AccountId"/>
</sbe:message>
<sbe:message name="SetFeeDiscountSchedule" id="114" description="Replaces the schedule of fee discounts.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="bucketCount" id="2" type="int64"/>
  <field name="bucketDuration" id="3" type="int64"/>
  <field name="basis" id="4" type="Basis"/>
  <field name="qualifiedMarketsOnly" id="5" type="OptionalBool"/>
  <group name="quoteDenoms" id="6" dimensionType="ListSize">
    <field name="denom" id="7" type="Text"/>
  </group>
  <group name="disqualifiedMarkets" id="8" dimensionType="ListSize">
    <field name="ticker" id="9" type="Text"/>
  </group>
  <group name="tiers" id="10">
    <field name="makerDiscount" id="11" type="Decimal"/>
    <field name="takerDiscount" id="12" type="Decimal"/>
    <field name="stake" id="13" type="Decimal"/>
    <field name="activity" id="14" type="Decimal"/>
  </group>
</sbe:message>
<sbe:message name="LaunchRewardCampaign" id="115" description="Starts a campaign of trading rewards.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="duration" id="2" type="int64"/>
  <field name="basis" id="3" type="Basis"/>
  <group name="quoteDenoms" id="4" dimensionType="ListSize">
    <field name="denom" id="5" type="Text"/>
  </group>
  <group name="disqualifiedMarkets" id="6" dimensionType="ListSize">
    <field name="ticker" id="7" type="Text"/>
  </group>
  <group name="multipliers" id="8" dimensionType="MapSize">
    <field name="ticker" id="9" type="Text"/>
    <field name="maker" id="10" type="Decimal"/>
    <field name="taker" id="11" type="Decimal"/>
  </group>
  <group name="pools" id="12">
    <field name="start" id="13" type="Time"/>
    <group name="rewards" id="14" dimensionType="MapSize">
      <field name="denom" id="15" type="DenomId"/>
      <field name="amount" id="16" type="Decimal"/>
    </group>
  </group>
</sbe:message>
<sbe:message name="UpdateRewardCampaign" id="116" description="Replaces the terms of the campaign, and changes or adds pools.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="duration" id="2" type="int64"/>
  <field name="basis" id="3" type="Basis"/>
  <group name="quoteDenoms" id="4" dimensionType="ListSize">
    <field name="denom" id="5" type="Text"/>
  </group>
  <group name="disqualifiedMarkets" id="6" dimensionType="ListSize">
    <field name="ticker" id="7" type="Text"/>
  </group>
  <group name="multipliers" id="8" dimensionType="MapSize">
    <field name="ticker" id="9" type="Text"/>
    <field name="maker" id="10" type="Decimal"/>
    <field name="taker" id="11" type="Decimal"/>
  </group>
  <group name="addPools" id="12">
    <field name="start" id="13" type="Time"/>
    <group name="rewards" id="14" dimensionType="MapSize">
      <field name="denom" id="15" type="DenomId"/>
      <field name="amount" id="16" type="Decimal"/>
    </group>
  </group>
  <group name="updatePools" id="17">
    <field name="start" id="18" type="Time"/>
    <group name="rewards" id="19" dimensionType="MapSize">
      <field name="denom" id="20" type="DenomId"/>
      <field name="amount" id="21" type="Decimal"/>
    </group>
  </group>
</sbe:message>
<sbe:message name="ReduceRewardPoints" id="117" description="Lowers the points of accounts in a vesting pool.">
  <field name="sender" id="1" type="AccountId"/>
  <field name="end" id="2" type="Time"/>
  <group name="points" id="3" dimensionType="MapSize">
    <field name="account" id="4" type="AccountId"/>
    <field name="points" id="5" type="Decimal"/>
  </group>
</sbe:message>
<sbe:message name="OptOutOfRewards" id="118" description="Stops the sender from earning points, for good.">
  <field name="sender" id="1" type="AccountId"/>
</sbe:message>
