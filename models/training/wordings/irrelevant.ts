/** Notes that say nothing about a series. Model-labelled. */
import { kinds } from "./kinds.ts";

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
extinguishers were serviced|the alarm is tested weekly|the meter was read
the quarterly report was sent out|monthly accounts are closed|the budget file is uploaded
formula corrected in the summary tab|pivot table refreshed|the macro was rewritten
units changed in the header|decimal places tidied|rows sorted by date
backup completed|the archive was migrated|access rights were reviewed
meeting notes are on the wiki|agenda attached|action items from the call
one-to-one with my manager|performance reviews are due|mentoring session
Kofi joins the analytics team|Elena has been promoted|Raj celebrates ten years with us
retirement lunch for Margaret|a card is going round for Joe|baby shower for Ana
staff picnic|the team goes bowling|office Christmas jumper day
compliance e-learning must be completed|data protection refresher|health and safety briefing
new badges are issued|ID photos are being taken|visitor passes have a new design
timesheets are due|submit your mileage claims|payslips are now electronic
the dishwasher in the staff kitchen is fixed|we have a new kettle|the vending machine takes cards now
carpets cleaned upstairs|a new whiteboard was hung|the reception sofa was replaced
recycling bins have moved|please label your food|keep the stairwell tidy
the phone list is updated|my extension has changed|a new distribution list exists
we switch to another chat tool|video call licences renewed|the intranet has a new look
my laptop was replaced|I got a second monitor|the mouse needs batteries
the antivirus was updated|two-factor login for staff|the VPN client has a new version
purchase order numbers have a new format|a supplier changed its bank details|the ledger codes were mapped
the annual general meeting is scheduled|shareholder letter drafted|the articles of association were filed
the trademark paperwork was filed|the privacy notice was reworded|the contract template has a new footer
business cards reprinted|envelopes reordered|we need more paper clips
the company car is serviced|the bike shed has a new lock|staff parking permits reissued
I need to renew my passport|buy milk on the way home|call mum
my daughter has a school play|my brother is visiting|our neighbour got a puppy
I started learning Spanish|yoga class after work|went for a run this morning
the soup at lunch was nice|try the recipe for banana bread|pizza for the team
astronomers find a distant galaxy|a fossil is discovered in Mongolia|a probe lands on an asteroid
penguins are good swimmers|octopuses have three hearts|the Nile is a long river
a poet wins a literary prize|an actor announces a divorce|a painting is restored in Florence
lorem ipsum|test test|asdf
ok|noted|done
good morning|have a nice weekend|sorry for the late reply
not sure who wrote this|who owns this sheet?|is this the latest version?
draft, do not circulate|version three|for internal use only
see the other tab|link in the email|details in the appendix
double-check with Nina|waiting for sign-off|follow up with accounting
I will be out of office|Ben covers my inbox|back at my desk on Monday
the forecast was presented to the board|the model documentation is written|assumptions were discussed
the graph is now blue|the legend was moved|font size increased on the slides
everything is running normally|no incidents to report|same as always
an ordinary day|in line with expectations|steady as she goes
the usual schedule applies|regular deliveries continue|staffing is as normal
the inspection found nothing|the audit passed without remarks|the safety certificate is in order
the gauge was photographed for the records|the station's name plate was replaced|serial numbers were logged
a student interviews us for a thesis|a survey on staff satisfaction|an ergonomic desk assessment
the department is renamed|reporting lines change in finance|a new head of legal starts
interviews for the receptionist post|a job advert for a bookkeeper|onboarding for the trainee
the mission statement was revised|company values poster is up|brand guidelines saved as PDF
we donated old monitors|a volunteer day for the office|a raffle among colleagues
flu jabs are offered to employees|eye tests for screen users|a wellbeing talk at lunchtime
a lost umbrella is at reception|someone left their keys|whose mug is this?
a pigeon got into the stairwell|there is a bird's nest on the roof|the office fish has a name
the clock in the hall was fixed|a door handle was tightened|a squeaky hinge was oiled
photos from the party are shared|the team picture is taken|the staff magazine is out
a webinar about spreadsheets|I am attending a training course|reading a paper on statistics
the ticket was closed|the code was reviewed|the repository was renamed
the fiscal calendar is printed|next year's diaries arrived|the holiday planner is on the wall
the landlord has a new address|the bank changed our account manager|the insurer sent the policy documents
the mayor has a new dog|the council redesigned its crest|the library changed its catalogue software
minutes approved|the committee elects a secretary|the working group meets again
the meeting was moved to Thursday|the call is rescheduled|room booking confirmed
scanning of old receipts|the inventory of office furniture|asset tags on the laptops
seating plan changed|hot desks on the third floor|the accounts team moves upstairs
the sales report has a new layout|the customer list was deduplicated|product codes were reformatted
the price list was saved in a new folder|the marketing team has its offsite|the store manager's birthday
remember the milk for the office|water the ferns|turn off the lights when leaving
the football sweepstake was won by Carl|fantasy league standings|table tennis in the break room`);
