/** Model-labelled wordings of events, for a series such as sales or visitors. Each line is one kind, its wordings parted by bars. */
const kinds = (lines: string): string[][] =>
  lines
    .trim()
    .split("\n")
    .map((line) => line.split("|"));

export const BRIEF_BOOSTS = kinds(`
a concert at the arena|a big gig next door|sold-out show in town
street festival|the carnival comes through|food festival on our square
flash sale|one-day sale|Black Friday deals
a trade fair in the city|industry conference at the convention centre|thousands of delegates are in town
we are on television|a TV feature about us|the morning show mentions our shop
glowing newspaper review|a critic praised us|front-page article recommends us
payday weekend|bonuses are paid out|tax refunds land in people's accounts
fireworks night|the parade passes our door|royal visit brings crowds
open day|our anniversary party|grand reopening celebration
marathon finishes outside|cup match at the stadium|fans descend on the town
a huge order from a wholesaler|bulk purchase by a key account|a corporate client books the whole venue
panic buying|people are stocking up|last-minute gift rush
coach parties booked|several tour groups arriving|a wedding party stays over
new product launch|the new model goes on sale|long-awaited release hits the shelves
free samples and tastings|prize draw for shoppers|giveaway at the entrance
Christmas market|the funfair is in town|farmers' market on our street
blockbuster exhibition opens|famous author signs books here|guest chef evening
featured on the app store's front page|picked as deal of the day|top spot in the newsletter`);

export const BOOSTS = kinds(`
promotion|special offer running|we are running a promo
advertising campaign|radio and billboard ads|big marketing push
buy one get one free|two for one deal|half-price week
clearance sale|everything discounted|end of season markdowns
sunny weather forecast|glorious warm spell|perfect beach weather
school holidays bring families|peak tourist season|holidaymakers flock to the area
loyalty points doubled|coupon mailing to all households|cashback for members
free entry|admission is waived|first month free for new users
extended opening hours|open late every night|we add Sunday opening
prime shelf position|end-of-aisle display|listed at the top of search results
referral reward scheme|bring a friend offer|interest-free credit on offer
traffic is diverted past our door|footfall redirected to our street|shuttle buses stop outside`);

export const LASTING_BOOSTS = kinds(`
we open a second branch|a new store joins the network|expansion into two more regions
our online shop goes live|the app launches|we start selling on a big marketplace
won a major contract|signed a large new customer|a national chain will stock us
a new office block fills up next door|a factory opens and hires thousands|the town's population is booming
a cinema opens beside us|a popular anchor store moves into the mall|a big hotel opens across the road
better bus links to the centre|new cycle path and footway lead here|the motorway junction opens
partnership with a big distributor|new reseller agreement|export licence granted
restrictions are lifted|the ban ends|borders reopen to tourists
the economy is recovering|consumer confidence is back|wages are growing strongly
refurbishment adds more seats|second production line starts|bigger premises with more capacity
word of mouth is spreading|the brand is catching on|our product has become fashionable
new law makes our product compulsory|regulator approves our product|insurers now cover the treatment`);

export const BRIEF_BLOWS = kinds(`
heavy snow|blizzard warning|icy roads keep people at home
storm expected|hurricane approaching|gale-force winds and torrential rain
power cut|electricity blackout in the district|the grid goes down
rail strike|buses and trains not running|transport workers walk out
protest blocks the street|riots in the centre|police cordon off the area
bomb scare|building evacuated|gas leak on the block
our till system crashed|IT failure|phone lines are down
stocktake day, early closing|half day for staff training|we shut early
thick fog grounds flights|ferries are not sailing|airport shut by weather
earthquake|landslide cuts off the valley|tornado damage
day of national mourning|everyone stays in to watch the final|city empties for the long weekend
a lorry crash blocks the access road|gridlock on the ring road|sinkhole at the entrance`);

export const BLOWS = kinds(`
out of stock|shelves are empty|we ran out of our best seller
roadworks outside|the street is dug up|scaffolding hides the entrance
flooding|the river burst its banks|basement under water
staff shortage|half the team is off sick|our workers are on strike
renovation|half the floor is shut for refitting|building work inside, noisy and dusty
flu outbreak|epidemic keeps people away|lockdown and stay-at-home orders
machine breakdown|the oven is out of order|main line down for maintenance
shipments stuck at the port|deliveries delayed|shortage of raw materials
cold wet weather|a washout of a week|miserable rain puts people off
off season lull|the quiet period after the holidays|the town is deserted
terrible reviews online|customers are complaining|bad press about our quality
fuel shortage|petrol stations are dry|travel warning issued for the region
fire in the warehouse|break-in and vandalism|roof collapsed
mice found in the kitchen|contamination scare|safety warning about our goods`);

export const LASTING_BLOWS = kinds(`
we lost our biggest customer|key contract ends|a major client goes elsewhere
recession begins|cost of living squeeze|households are cutting back
one of our branches shuts for good|we pull out of a region|downsizing the store
the product is discontinued|delisted by the supermarket|range is being phased out
new law restricts sales|licence revoked|advertising ban comes in
the bypass takes traffic away|our bus stop is removed|the street loses its through traffic
people now work from home|offices nearby are emptying|residents are moving away
the fad is over|tastes have moved on|cheap substitutes flood the market
sanctions cut off a market|exports are blocked|visa rules keep visitors out
we put up a paywall|entry is no longer free|minimum order introduced
the anchor store leaves the mall|the high street is dying|neighbouring shops are boarded up`);

/** Things that happen to a business, after its name: to us they are a blow, to a rival a boost. */
export const MISFORTUNES = kinds(`
is shut for repairs|closes for refurbishment|is temporarily closed
goes out of business|closes down for good|leaves town
has run out of stock|cannot deliver|has empty shelves
raises prices|gets much dearer|adds a surcharge
is hit by a strike|has no staff|cuts opening hours
had a fire|is flooded|lost power
gets awful reviews|is in trouble|has quality problems`);

export const FORTUNES = kinds(`
opens a new store nearby|expands into the area|opens a big outlet
slashes prices|starts a huge sale|offers deep discounts
launches an ad campaign|is all over the media|gets rave reviews
brings out a better product|launches a new range|upgrades its service
reopens|extends opening hours|is back in stock`);

export const RIVALS = [
  "a competitor",
  "our main rival",
  "the shop across the road",
  "the competition",
  "a rival chain",
  "the other supplier in town",
  "a competing brand",
];
export const OURSELVES = ["our shop", "our company", "our store", "the business", "our own site"];

/** More of these is good for the series, and more of the next is bad. */
export const HELPS = [
  "demand",
  "sales",
  "footfall",
  "bookings",
  "orders",
  "traffic",
  "visitor numbers",
  "usage",
  "consumption",
  "volume",
  "output",
  "readings",
  "flow",
  "load",
  "the level",
  "attendance",
  "the ad budget",
  "discounts",
  "capacity",
  "tourism",
  "interest",
  "subsidies",
  "cases",
  "production",
];
export const HINDRANCES = [
  "prices",
  "our fees",
  "the ticket price",
  "fares",
  "sales tax",
  "competition",
  "waiting times",
  "unemployment",
  "interest rates",
  "the subscription price",
  "crime in the area",
  "prices by 10%",
];
export const RISES = [
  "going up",
  "will rise",
  "to increase",
  "should be higher",
  "jumped",
  "set to climb",
  "surging",
  "raised",
  "above normal",
  "growing",
  "very high",
  "boosted",
];
export const FALLS = [
  "going down",
  "will fall",
  "to decrease",
  "should be lower",
  "dropped",
  "set to slide",
  "collapsing",
  "cut",
  "below normal",
  "shrinking",
  "very low",
  "reduced",
];

export const UPWARD_WORDS = [
  "expect it to be busy",
  "more customers than usual",
  "a rush is likely",
  "queues out of the door",
  "a bumper period",
  "should bring in extra people",
  "packed",
  "good for trade",
  "a spike",
  "record highs",
  "draws crowds",
  "attracts new buyers",
];
export const DOWNWARD_WORDS = [
  "expect it to be quiet",
  "fewer customers than usual",
  "a slump is likely",
  "hardly anyone about",
  "a slow period",
  "will keep people away",
  "dead",
  "bad for trade",
  "a dip",
  "record lows",
  "scares off shoppers",
  "hard to reach us",
];

export const CALMS = kinds(`
demand will be steadier|less volatile than usual|fluctuations should calm down
peak shaving starts|load is smoothed out|a battery evens out the peaks
appointments spread visits evenly|flat profile expected|smaller swings`);

export const CLOSURES = kinds(`
the whole site is shut down|complete shutdown|we stop trading altogether
the plant stands idle|all operations suspended|doors locked, nobody in`);

export const IRRELEVANT = kinds(`
team meeting|weekly stand-up moved to the big room|board meeting minutes circulated
Maria's birthday|cake in the kitchen|leaving drinks for Tom
new intern starts|the accountant is on holiday|Priya changes desks
checked the figures|numbers reviewed by finance|data looks fine
exported from the old system|column renamed in the spreadsheet|file saved to the shared drive
remember to send the report|slides due for the review|ask Dave about this
printer toner replaced|new coffee machine|office plants watered
password policy updated|laptops get a software update|email signature changed
annual audit|insurance renewed|tax return filed
business as usual|nothing special planned|a normal week
fire drill for the back office|first aid course|appraisals take place
new logo on the letterhead|staff uniforms ordered|the meeting room is repainted
my dentist appointment|pick up the kids|book a table for lunch
a comet is visible|my favourite novel was reissued|a panda was born in a zoo abroad
election in a distant country|scientists name a new beetle|chess opening theory
invoice template changed|expense forms are due|payroll provider switched
todo|see attached|placeholder text
thanks everyone|hello|any questions, call me
sensor was inspected and is fine|routine calibration, no issues|logger battery swapped
the weather is average|prices stay the same|opening hours unchanged
office rent goes up|the cleaner's contract is renewed|stationery budget is cut
quarterly planning workshop|strategy away day for managers|newsletter for employees`);

export const WITHDRAWALS = [
  "#: cancelled",
  "# has been called off",
  "# is not happening",
  "no longer expected: #",
  "# was a false alarm",
  "# did not go ahead",
  "# postponed indefinitely",
  "#, but it will not affect us",
  "rumour of # is untrue",
  "forget about #",
  "# fell through",
  "# never happened",
  "there will be no #",
  "# was averted",
  "#, no impact expected",
  "scrapped: #",
];
export const FRAMES = [
  "#",
  "#",
  "#",
  "heads up: #",
  "note that #",
  "# is confirmed",
  "we heard: #",
  "FYI #",
  "#, according to the manager",
  "plan for #",
  "because of #",
  "# this time",
];
export const STRONG = ["huge: #", "#, a massive effect", "major news, #", "#, dramatic"];
export const MILD = ["#, a slight effect", "minor: #", "#, only a little", "#, modest"];
