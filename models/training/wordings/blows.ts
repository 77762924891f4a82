/** Events that lower a series such as sales or visitors: briefly, for a while, or for good. Model-labelled. */
import { kinds } from "./kinds.ts";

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
the freezer failed and the stock is spoiled|thieves emptied the stockroom|our van was stolen
a typhoon makes landfall|a cyclone warning|a tropical storm hits the coast
freezing rain|an ice storm|roads are snowed in
a flash flood|a cloudburst swamps the streets|a storm surge floods the seafront
a wildfire nearby|smoke from forest fires|residents are told to evacuate
a volcano erupts|an ash cloud stops flights|a mudslide blocks the road
a burst water main|no running water in the building|a blocked sewer floods the floor
card payments are failing|the payment provider has an outage|the cash registers are frozen
a cyber attack|hackers have locked our systems|a denial of service attack on the site
the database is corrupted|a failed migration takes the shop offline|our cloud host is having an incident
a general strike|air traffic controllers stop work|dockers down tools
a demonstration shuts the centre|a curfew is imposed|clashes with police outside
a derailment stops all trains|signal failure on the metro|the tram line is suspended
the bridge is shut|a fallen tree blocks the road|the motorway is closed both ways
a transformer blew|a substation fault|rolling blackouts
a fire alarm empties the building|a kitchen fire|smoke damage on the shop floor
a shooting in the district|a terror attack in the city|an armed robbery next door
we cannot open because the keys are lost|the shutters are jammed|the entrance is boarded up
closing at noon for a funeral|shorter hours for the holiday|we open late because of an inspection
planned downtime|a maintenance window takes the service offline|the line is stopped for cleaning
roads are sealed for a motorcade|a security zone keeps the public out|barriers cut off access to us
a norovirus bug among the crew|nobody turned up for the shift|the only cook is ill
the delivery did not arrive|the lorry broke down|the morning supply was lost
the site certificate expired and browsers warn visitors|checkout throws errors|the domain is unreachable
high winds stop the cable car|rough seas keep the boats in|lightning halts the rides
bitter cold keeps everyone indoors|a downpour all day|sleet and gales
the pump tripped|the boiler has failed|the conveyor is jammed
a boil water notice|a toxic cloud warning|a radiation scare
the scanner network is down in the warehouse|orders cannot be processed|the label printers have failed and nothing ships`);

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
components are on back order|the factory that makes our goods has halted|a canal blockage holds up containers
a product recall|we must withdraw a faulty batch|salmonella is traced to our goods
a boycott of the brand|activists picket our doors|a backlash over our advert
a data breach has scared customers|a fraud scandal|our boss is arrested
a failed hygiene inspection|cockroaches reported by diners|bedbugs found in the rooms
our supplier has gone bankrupt|the wholesaler cannot supply us|a chip shortage limits what we can build
low inventory|only a few sizes are left|we are rationing supplies
the escalators are being replaced|the lobby is a building site|the pool is drained for repairs
a water pipe is being laid in our street|tram works block the access|a detour leads drivers away from us
reduced opening hours|we drop the evening shift|a skeleton staff
students have gone home for the summer|locals are away on holiday|the factories nearby are on their summer break
low season|the January slump|the dead weeks after New Year
a wet and gloomy summer|the monsoon sets in|weeks of drizzle
a pandemic wave|quarantine for travellers|limits on gatherings
a virus is going round|dengue is spreading|a health scare keeps tourists away
shark sightings shut the beaches|jellyfish swarm the bay|the trails are closed for fire risk
an embassy advises against travel|kidnappings frighten visitors|war breaks out in the region
flights to the island are cut|the airport runway is shut for resurfacing|a reduced train timetable
a surcharge is added|we charge for delivery now|parking fees are doubled
our prices go up sharply|a steep fare increase|the tariff becomes more expensive
the discount has ended|the promotion is over|vouchers are no longer accepted
long queues are driving people away|slow service annoys guests|delivery times have slipped to weeks
the website is painfully slow|a redesign confuses users|the login is buggy
the app was pulled from the store|our seller account is suspended|our page is blocked in a big country
one-star ratings are piling up|a critic savaged us|a consumer watchdog warns against us
a turbine is out for overhaul|one of two kilns is being relined|the plant runs at half capacity
energy rationing|gas supplies are curtailed|water restrictions limit production
frost has ruined the crop|disease has hit the herd|a poor catch
shipping lanes are disrupted|freight is held at the border|a shortage of containers
customers are waiting for the next model|buyers are holding off|clients are running down their stocks
a spending freeze at our clients|public budgets are on hold|a government shutdown
layoffs at the local plant|workers nearby are furloughed|many families have lost their income
the star attraction is away|the main ride is out of service|the headline act has pulled out
rubbish is piling up in the streets|drilling noise all day|drug dealing outside puts people off
asbestos is found in the building|mould closes several rooms|structural cracks force a partial closure
we are moved to the bottom shelf|our stall is hidden at the back|our sign has been taken down
orders are drying up|bookings are being withdrawn|enquiries have slowed to a trickle
a labour dispute slows the work|an overtime ban|a go-slow at the depot
the river is too low for barges|the lock is being repaired|the harbour is silted up`);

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
the neighbourhood has become unsafe|the estate is being demolished|the village is ageing and shrinking
the mine is shut down|the steelworks closes|the town's largest employer leaves
an airline abandons its routes here|cruise ships stop calling|the station is closed permanently
the car park is sold for housing|street parking is abolished|a one-way system makes us hard to reach
a big client takes the work in house|a framework contract is not extended|our top reseller goes bust
tariffs are imposed on our exports|an embargo begins|import quotas limit our sales
the legal age is raised|a smoking ban starts|our product becomes prescription only
insurers stop reimbursing us|the feed-in payment is abolished|tax relief for buyers is removed
we halve the floor space|one production line is scrapped|we sell off part of the fleet
we stop opening on Sundays|the night service is ended|we give up home delivery
the free plan is abolished|a membership fee is introduced|accounts can no longer be shared
new technology makes our product obsolete|customers are switching to streaming|shoppers have moved online
an out-of-town mall draws shoppers away|a discounter moves in next door|a giant enters our market
a deep downturn|austerity measures|a credit crunch
the birth rate is falling|young people leave the region|the university cuts its intake
the court moves to another city|the ministry vacates its offices|the market is relocated across town
we lose our accreditation|our star rating is taken away|we are struck off the supplier list
our reputation is ruined|trust in the brand has gone|subscribers are leaving in droves
the platform changes its algorithm against us|we are no longer the default option|a partner ends the bundle
the glacier is retreating and the ski area shrinks|the beach is eroding|the fishery is exhausted
customers install their own panels|efficient appliances use less|a large plant disconnects from our grid
a tourist tax is introduced|short-term lets are banned|a cap on visitor numbers
our best salesman leaves with his clients|the popular doctor retires|the licence for our top brand runs out
the housing market has stalled|construction has ground to a halt|investment is drying up`);
