/** Events that raise a series such as sales or visitors: briefly, for a while, or for good. Model-labelled. */
import { kinds } from "./kinds.ts";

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
new year's resolutions bring sign-ups|back to school shopping|the wedding season starts
a rugby international is played here|the tennis open brings spectators|a boxing title fight at the hall
pilgrims arrive for the feast day|a religious gathering draws thousands|the pope visits the city
a jazz weekend|the folk festival is on|an open-air opera in the park
a beer festival|wine harvest celebrations|a street food fair
lunar new year celebrations|Halloween shoppers|people buy treats for Eid
a pride march ends nearby|a lantern procession|the town's jubilee party
a triathlon starts from the beach|a fun run gathers outside|a sailing race brings crews ashore
an influencer posted about us|our video has a million views|a pop star was seen wearing our jacket
we won best in the region|shortlisted for a national prize|voted favourite by readers
a cookery show used our product|our gadget appears in a hit series|a newspaper gift guide picks us
Cyber Monday|a 24-hour mega deal|midnight shopping event
a liner docks with three thousand passengers|a navy ship is in port|stranded travellers need rooms and meals
a film crew is based here|a touring theatre company arrives|a music video shoot brings extras and fans
freshers arrive at the university|term starts and students return|move-in day at the halls
an antiques fair|a craft market fills the square|a giant flea market next to us
a motor show|the boat show opens|an agricultural show at the showground
an esports final at the arena|a dance championship|a national swimming gala
customers rush to beat the deadline|buyers order early before the tax change|end of year budgets are being spent
a one-off export order|an emergency order from the ministry|a retailer restocks all its stores at once
launch party for the new collection|the spring range is unveiled|the sequel is released
a push notification goes to all users|a text blast with a voucher|we mail a discount code to everyone
our founder is interviewed on the news|a keynote speaker mentions us|we reach the top of a news site
the home team reached the final|victory celebrations in town|the derby is played at home
Santa's grotto opens|the Christmas lights are switched on|an Easter egg hunt in our grounds
a meet and greet with a footballer|a celebrity opens our event|a well-known DJ plays here
a balloon fiesta|a kite festival on the beach|a sandcastle contest draws families
fashion week|the design biennale opens|a film festival comes to the city
a careers fair at the college|an investors' forum nearby|a teachers' convention in town
a company holds its banquet with us|a large group booking|three weddings in one weekend
happy hour all day|a free coffee with every order today|a lucky dip for every customer
stimulus cheques arrive|dividends are paid to residents|student loans come through
a long weekend brings day trippers|bank holiday crowds|a bridge day fills the resort
museum night|a heritage open weekend|a guided tour now ends at our shop
a stand-up comedian sells out the theatre|a musical opens next door|an orchestra performs in the cathedral
a horse racing meeting|a golf tournament nearby|the grand prix weekend
a backlog of orders is released|pent-up demand after the closure|delayed shipments all go out together`);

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
a partner emails its customers about us|a bank promotes us to its cardholders|we appear in the festival brochure
price cut on the whole range|we drop our prices|cheaper tariffs for everyone
free delivery on all orders|shipping costs are waived|same-day delivery at no charge
a TV commercial is airing|paid search ads are doubled|a sponsored campaign on social media
seniors get money off|a family ticket offer|group rates are introduced
multi-buy offer|three for the price of two|bigger packs for the same price
a free trial is offered|try before you buy|a money-back guarantee campaign
the January sales|summer sale|outlet weekend with bargains
gift cards with a bonus|vouchers in the local paper|a daily deals site features us
window display competition draws shoppers|new signs make us easy to find|a banner over the main road advertises us
in-store demonstrations|a roadshow promotes the brand|promoters hand out flyers
parking is free for shoppers|buses to the centre are free|a free shuttle from the station
the terrace opens for the season|the beer garden is open|extra outdoor tables
clear skies and sunshine|lovely spring weather|an Indian summer
the autumn colours bring visitors|the lavender fields are in bloom|the northern lights attract tourists
high season|the festive shopping period|the busiest weeks of the year
hotels in town are fully booked|the campsites are full|record arrivals at the airport
extra trains are laid on|more flights to the island|additional ferry sailings
we are fully restocked|the popular line is available again|a big delivery has filled the shelves
overtime is approved|the plant runs round the clock|weekend shifts are added
a sales contest for our reps|commission is doubled for agents|a telesales drive
a win-back offer for lapsed customers|a reminder campaign to members|an upgrade offer for subscribers
pay in instalments with no interest|zero per cent finance|buy now, pay later is offered
a scrappage scheme|the state hands out holiday vouchers|a meal subsidy for diners
glowing testimonials|our rating has climbed to five stars|customers love the new recipe
a collaboration with a famous designer|a tie-in with a hit film|co-branded edition with a sports team
a seasonal menu everyone is waiting for|the pumpkin latte is back|a popular flavour returns
a public campaign urges people to shop local|the tourist board promotes the region|a health drive encourages sign-ups
shoppers cross the border for our lower prices|petrol is cheap and people are driving more|a strong dollar brings Americans
refinery workers are in town for the overhaul|a pipeline crew stays for a month|an exchange group is visiting
we are the official supplier of the games|our stall is at the main entrance|we have the only stand at the fair
a sculpture trail passes our door|a dinosaur exhibition next door|a big wheel is put up on the square
waiting list is opened|enrolment opens|registration for the new season begins
demand is outstripping forecasts|the order book is overflowing|enquiries are pouring in
a competition to win a car|a stamp card promotion|collectible toys with each meal
affiliates are promoting us|a comparison site ranks us first|a marketplace gives us a banner
the rides are all running again|the pool reopens after repairs|the main attraction is back`);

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
fibre broadband reaches the villages|more homes are connected to our network|a new warehouse lets us serve the north
new flats are completed nearby|a housing estate is being occupied|a retirement village opens next to us
a railway station opens round the corner|a new bridge links us to the city|an underground stop opens at our door
a budget airline starts flying here|a new direct train from the capital|the airport gets a second terminal
a college opens a campus here|a new school is built across the road|a research park is established
we start home delivery|click and collect is introduced|a drive-through lane is added
we enter the German market|we start exporting to Asia|rollout to all stores nationwide
a big employer relocates to the town|a data centre connects to our network|a mine opens in the district
we add a second floor|an extension doubles the shop|more rooms are added to the hotel
a new turbine comes online|extra machines are commissioned|the upgrade raises throughput
a supermarket chain lists our range|an airline will serve our snacks|pharmacies begin to carry us
a multi-year framework deal is signed|we won the tender|a big account switches to us
import duties on our goods are abolished|a free trade deal takes effect|VAT on our product is scrapped
the minimum wage rises and people spend more|income tax is cut|mortgages get cheaper
the street is made safer and brighter|the waterfront is regenerated|the mall has been modernised
a large free car park opens|charging points are installed outside|step-free access is added
we are allowed to sell alcohol|Sunday trading is legalised|we get a late licence
a redesigned website converts better|a free tier is introduced|sign-up is made simpler
our software comes preinstalled on new phones|an integration with a major platform|we are bundled with a broadband plan
we hire a national sales force|new agents are appointed abroad|a call centre starts selling for us
we acquire a smaller chain|two more clinics join the group|a portfolio of customers is transferred to us
a baby boom in the area|the suburbs are growing fast|more people are retiring to the coast
a wider assortment|we add a vegan range|a new product category is introduced
a famous athlete becomes our ambassador|a lasting endorsement by a star|we earn a Michelin star
a long-distance trail is routed through the village|a new visitor centre opens|a casino opens next door
staff are called back to the offices nearby|commuters are returning|the quarantine rule is dropped
the alternative product is banned|an old standard is retired and everyone must upgrade|new rules require inspections that we provide
a booming local economy|jobs are plentiful|a building boom is under way`);
