/* The case bodies that are written in C. The table rows that call them are beside each file. */
#ifndef PROBES_H
#define PROBES_H

void a20_probe_odd(void);
void a20_probe_paging(void);

void v86_probe_iret_without_vm(void);
void v86_probe_iret(void);
void v86_probe_task(void);
void v86_probe_popf_in(void);
void v86_probe_popf_out(void);
void v86_probe_iret_out(void);
void v86_probe_interrupt_gate(void);
void v86_probe_trap_gate(void);
void v86_probe_fault(void);
void v86_probe_conforming(void);
void v86_probe_gate16(void);
void v86_probe_task_gate(void);

void reset_plant_wide(void);
void reset_note_wide(void);

void init_probe_control(void);
void init_probe_registers(void);
void init_probe_segments(void);
void init_probe_fpu(void);

#endif
