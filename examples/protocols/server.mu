* Holds: nobody enters while another is inside.
prop safe = AG [enter!]_{} [enter!]_{leave!} ff
* Holds: whatever has happened, client 1 can still enter.
prop live = AG <enter(1)!>_{} tt
* Holds: whoever enters leaves.
ltl eventually = G (enter! => F leave!)
