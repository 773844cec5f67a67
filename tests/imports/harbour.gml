Creator "a text editor"
# Three masts
graph
[
  label "Harbour"
  node [ id 3 label "caf&#233;" pos 1.5 pos -2.0 ]
  node [ id 5 label "crane [north]" graphics [ x 4 y 6 line [ x 9 ] ] ]
  node [ id 8 label "pier" ]
  edge [ source 3 target 5 pdr 0.5 ]
  edge [ source 3 target 5 key 1 pdr 0.75 ]
  edge [ source 5 target 8 pdr 0.25 colour "red" ]
]
