/**
 * Model-labelled test notes for a series such as sales or visitors, without dates or amounts. They are
 * independent of the training wordings; tune neither the policy nor the parser on them.
 */

const notesIn = (lines: string): string[] => lines.trim().split(/\s*[|\n]\s*/);

/** In `up` and `down`, each line is one kind of event. */
export const HELD_OUT: { up: string[]; down: string[]; irrelevant: string[]; withdrawn: string[] } = {
  up: notesIn(`
film shoot next door draws onlookers | movie crew in town and eating here | fans flock to a nearby film set
a pop star is visiting our shop | celebrity signing autographs in store | famous actor to meet fans here
cruise ship in port | a liner docks and its passengers come ashore | cruise guests spending time in town
we won a national award | named best in the region by the judges | we took the top prize in our trade
new metro station opens at our door | the underground now stops outside | subway extension reaches our street
gift vouchers handed out to residents | employers give staff our gift cards | council gives out coupons for us
university term starts | students are back on campus | freshers arrive for the new semester
pilgrims arrive in town | the pilgrimage passes our door | worshippers gather at the shrine next to us
our rival's website is down | competitor hit by a system outage | the other chain's tills have crashed
competitor recalls its product | rival brand pulled from shelves | safety recall at our main competitor
our video went viral | a clip praising us is all over TikTok | everyone is sharing a reel of our place
new housing estate next to us | families move into the new flats nearby | new homes finished across the road
airline adds a direct route to our city | new flights land here | budget carrier now serves our airport
we are offering free delivery | shipping is on us | no delivery charge on any order
our city hosts the championship | fans in town for the national finals | title tournament next door
`),
  down: notesIn(`
we are recalling our product | our best seller is pulled over a safety fault | recall notice on our main line
customers are boycotting us | activists urge people to shun our brand | boycott campaign against our shops
the bridge to our site is closed | river crossing shut for repairs | bridge closure cuts us off from town
cyberattack on our systems | ransomware has locked our ordering | hackers took our web shop offline
burst water main outside | a mains pipe burst and swamped our street | broken water main blocks our entrance
new tariff on our exports | import duties make our goods dearer | our products are hit by customs levies
our boss is caught in a scandal | fraud allegations against us in the press | an exposé shames our company
volcanic ash grounds flights | ash cloud keeps tourists away | eruption covers the town in ash
our supplier went bankrupt | insolvent vendor cannot ship to us | the firm that makes our stock has folded
curfew imposed in the city | residents ordered indoors after dark | police enforce a curfew in our district
parking charges introduced outside | customers must now pay to park | council puts meters in our car park
the town's biggest employer is leaving | the local plant moves its jobs abroad | big firm next door relocates
wildfire smoke blankets the area | forest fire haze keeps people at home | air is thick with bushfire smoke
we failed a hygiene inspection | inspectors found rats in our kitchen | our poor food safety rating is public
card terminals are down | payment machines broken, cash only | we cannot take card payments
`),
  irrelevant: notesIn(`
figures checked by finance | remember to update the slides | Priya now owns this spreadsheet
the staff room was repainted | ask Tom about the chart colours | data exported from the warehouse system
new coffee mugs in the back office | the planning meeting is in the small room | column renamed for clarity
my laptop needs an update | the intern brought biscuits | a copy is saved on the shared drive
auditors asked for this file | the office plants were watered | password policy has been revised
our accountant got married | the report template has a new font | send a copy to head office
desk chairs were replaced | lost umbrella handed in at reception | minutes of the meeting are filed
the printer has fresh toner | team photo taken for the intranet | expenses go through the new form
astronomers found a distant comet | the manager adopted a kitten | note to self: tidy the folder
source is the usual extract | reviewed and signed off | staff badges have a new lanyard
the first aid kit was restocked | I prefer the blue line on this chart | holiday request forms are online
email signatures were standardised | the archive boxes moved upstairs | Sam is learning Portuguese
see the appendix for definitions | the book club chose a novel | filing cabinet keys are with Ana
thanks for sharing this
`),
  withdrawn: notesIn(`
the film shoot has been cancelled | the movie crew is not coming after all | celebrity visit called off
the singer pulled out of her appearance | the cruise ship will not dock here | the liner is skipping our port
we did not win the award | plans for the metro station were scrapped | the voucher scheme is not going ahead
start of term postponed indefinitely | the pilgrimage won't take place | the rival's outage was a false alarm
our competitor is not recalling anything | the video never went viral | housing estate refused permission
the airline dropped its plan for a new route | we decided against free delivery | free shipping idea shelved
we are no longer hosting the championship | the finals have been called off | no recall is needed
the recall turned out to be a rumour | the boycott has been abandoned | there will be no boycott
the bridge will stay open after all | bridge closure cancelled | the feared cyberattack never happened
reports of a burst main were wrong | the proposed tariff was withdrawn | the import duty will not apply to us
the scandal story was retracted | the ash cloud will miss us | our supplier is not going bankrupt
the curfew isn't happening | council voted down the parking charges | the big employer is no longer leaving
wildfire smoke is not expected to reach us | we did not fail the hygiene inspection
card terminal downtime has been called off | the card machines will not be down
`),
};
