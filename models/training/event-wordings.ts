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
featured on the app store's front page|picked as deal of the day|top spot in the newsletter
an air show takes place at the airfield|a vintage car rally ends in our square|the tall ships regatta visits the harbour
a summit brings ministers and their staff to the city|the party congress is held here|a medical congress fills the hotels
a comic convention is on at the exhibition hall|a gaming expo is coming to town|the book fair opens round the corner
graduation ceremonies bring proud parents|alumni return for their reunion|parents' weekend at the boarding school
Valentine's Day orders|Mother's Day is our best day|everyone shops before Diwali
a popular podcast recommends us|a travel guide lists us as a must-see|a radio host raved about our food
an eclipse draws sightseers to the region|the cherry trees blossom and day trippers come|whale watchers gather on the coast
a pop-up ice rink is set up outside|the circus has pitched its tent next to us|a light festival fills the old town
a limited edition is released|pre-orders open for the collector's version|tickets go on sale to the public
the army holds an exercise and soldiers come into town|a scout jamboree camps nearby|a cycling tour stops here overnight
we host a charity auction|our workshop is fully booked|live music in our garden
a lottery jackpot rolls over|the harvest is in and farmers have money|pensions are paid early
an election count brings reporters to town|a big trial draws the press|a space launch brings spectators
a school orders for all its pupils|the hospital places an urgent order|the council buys in bulk
new year's resolutions bring sign-ups|back to school shopping|the wedding season starts`);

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
traffic is diverted past our door|footfall redirected to our street|shuttle buses stop outside
we sponsor the local football club|our posters go up on every bus|leaflets are dropped through every door
we waive the joining fee|no booking fee for a while|returns are now free of charge
students get a discount|children eat free|a trade-in bonus for old devices
fresh snow on the slopes brings skiers|the surf is excellent|a mild dry spell brings walkers out
a government rebate for buyers|a sales tax holiday|grants are offered to households
a weak currency attracts foreign shoppers|visa-free travel begins|cheap rail tickets bring day visitors
seasonal workers arrive for the harvest|a construction crew is lodging in the village|the summer camp is in session
bloggers are writing about us|we are trending on social media|a magazine names us a hidden gem
we hire extra sales staff|a second shift is added|more checkouts open
the neighbouring market is pedestrianised and full of people|the promenade reopens|the museum next door is free to enter
a bundle offer with a free gift|a scratch card with every purchase|a members' week with extra rewards
a partner emails its customers about us|a bank promotes us to its cardholders|we appear in the festival brochure`);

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
new law makes our product compulsory|regulator approves our product|insurers now cover the treatment
a hospital is built across the street|a tech campus opens nearby|a government department moves its staff here
the ferry starts calling at our pier|a tram line is extended to our district|a park-and-ride opens beside us
the old town becomes a world heritage site|the beach gets a blue flag|the area is named a national park
we are certified as an approved vendor|we join the government's supplier list|our patent is granted
the site is translated into five languages|we accept a popular new payment method|checkout becomes much faster
a theme park opens down the road|a new stadium is finished next door|a marina opens on the waterfront
we take over another firm's customers|a merger doubles our client list|franchisees sign up across the country
young families are moving into the neighbourhood|immigration swells the city|a garrison is stationed here
a study finds our product is good for health|doctors start recommending it|it becomes part of the school syllabus
fibre broadband reaches the villages|more homes are connected to our network|a new warehouse lets us serve the north`);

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
a lorry crash blocks the access road|gridlock on the ring road|sinkhole at the entrance
a dust storm covers the region|hail and lightning all day|an avalanche shuts the pass
a chemical spill closes the area|an unexploded shell is found and streets are cleared|a crane collapsed next door
our website is down|the booking system is offline|the app keeps crashing at login
the internet cable was cut|a server failure takes us offline|the mobile network is out
the lift is broken and customers cannot get up|the heating has failed|the air conditioning broke down
a security alert keeps shoppers away|a manhunt has people told to stay indoors|looting in the neighbourhood
farmers blockade the motorway|taxi drivers block the centre|the tunnel is shut after an accident
a tsunami warning is issued|the coast is evacuated|a dangerous heat alert tells people not to go out
the courier has stopped collecting|postal workers are on strike|customs has seized our shipment
the freezer failed and the stock is spoiled|thieves emptied the stockroom|our van was stolen`);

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
mice found in the kitchen|contamination scare|safety warning about our goods
an algae bloom closes the beach|an oil spill fouls the coast|sewage in the bay keeps bathers away
there is no snow for the ski season|drought has dried up the lake|the harvest has failed
the car park is being resurfaced|the pavement is fenced off|the station next door is shut for engineering works
smog hangs over the city|a foul smell from the landfill|a plague of mosquitoes
we are being sued and it is in the papers|a documentary accuses us of cheating|angry posts about us are spreading
a court injunction stops us selling the main line|our permit is suspended|the regulator has fined us and warned the public
our advertising is paused|the marketing budget is frozen|our ad account was banned
the search engine dropped us from its results|our listing was removed|our emails are going to spam
bird flu closes the farms|a cholera outbreak|measles is spreading in the schools
our head chef has quit|the sales team resigned|we cannot find drivers
unrest after the election|fighting breaks out near the border|a state of emergency is declared
banks limit withdrawals|the stock market crashed|government wages go unpaid
a bad batch has upset customers|parcels are arriving broken|a faulty update annoys users
components are on back order|the factory that makes our goods has halted|a canal blockage holds up containers`);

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
the anchor store leaves the mall|the high street is dying|neighbouring shops are boarded up
the army base is closing|the school next door shuts|the hospital moves out of town
a congestion charge starts in the centre|a toll is put on the only road|cars are banned from our street
the ferry service is withdrawn|the branch line closes|night buses are scrapped
a sugar levy hits our drinks|duty on our goods is raised|the subsidy for buyers ends
our patent expires and copies appear|counterfeits are everywhere|a free alternative is released
a study links our product to illness|doctors advise against it|health warnings go on the pack
our distributor drops us|the franchise agreement is terminated|we lost the tender
the currency collapses|inflation eats into wages|benefits are cut
the loyalty scheme is ended|we stop taking phone orders|support for older devices ends
the neighbourhood has become unsafe|the estate is being demolished|the village is ageing and shrinking`);

/** Things that happen to a business, after its name: to us they are a blow, to a rival a boost. */
export const MISFORTUNES = kinds(`
is shut for repairs|closes for refurbishment|is temporarily closed
goes out of business|closes down for good|leaves town
has run out of stock|cannot deliver|has empty shelves
raises prices|gets much dearer|adds a surcharge
is hit by a strike|has no staff|cuts opening hours
had a fire|is flooded|lost power
gets awful reviews|is in trouble|has quality problems
is fined by the regulator|loses its licence|is being sued by customers
has been burgled|has a leaking roof and is half shut|is hidden behind roadworks
drops its best-selling line|ends its loyalty scheme|stops advertising`);

export const FORTUNES = kinds(`
opens a new store nearby|expands into the area|opens a big outlet
slashes prices|starts a huge sale|offers deep discounts
launches an ad campaign|is all over the media|gets rave reviews
brings out a better product|launches a new range|upgrades its service
reopens|extends opening hours|is back in stock
signs a famous brand|gets an exclusive on the new model|hires a star chef
starts a loyalty scheme|gives away free gifts|offers a price guarantee`);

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
quarterly planning workshop|strategy away day for managers|newsletter for employees
the wifi password has changed|the shared calendar was tidied|IT is moving our mailboxes
Sam is on parental leave|Ahmed passed his driving test|congratulations to Li on her wedding
this chart needs a better title|colours updated in the dashboard|the axis is in thousands
figures are provisional|source: head office|copied from last year's workbook
call the bank about the form|renew the domain name|book the hotel for my trip
the staff fridge will be cleaned|new chairs for the back office|the lockers have new keys
HR has updated the handbook|the pension scheme has a new administrator|holiday requests are due
we discussed this with the analysts|to be reviewed at the next meeting|approved by the director
the staff quiz is in the canteen|the office book club meets|secret Santa names are drawn
old files are being archived|the filing cabinets were moved|shredding is collected
the windows were washed|the hedge was trimmed|light bulbs replaced in the corridor
my cat is ill|I am working from home|my train was late this morning
a lovely sunset yesterday|I watched a good film|the crossword was hard
cost centre codes are renumbered|the org chart was redrawn|job titles are being standardised
a new finance director is appointed|the auditor sent a questionnaire|the lawyer reviewed the lease
extinguishers were serviced|the alarm is tested weekly|the meter was read`);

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
  "turns out # is not true",
  "# will not take place after all",
  "they have abandoned the plan for #",
  "ignore my earlier note about #",
  "we did not get #",
  "# is off",
  "# has been ruled out",
  "# won't happen",
  "no sign of # after all",
  "# was dropped",
  "# has been shelved",
  "# isn't going ahead",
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
