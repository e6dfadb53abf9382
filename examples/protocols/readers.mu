* Holds: nobody reads while another writes.
prop safe = AG [write!]_{} [read!, write!]_{written!} ff
* Holds: whatever has happened, somebody can still write.
prop live = AG <write!>_{} tt
* Fails, also with --fair: the readers may keep the writers out.
ltl eventually = G F write!
